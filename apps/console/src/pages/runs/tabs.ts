export const RUN_TABS = { '/runs': 'Runs', '/runs/approvals': 'Approvals', '/runs/jobs': 'Jobs' };
