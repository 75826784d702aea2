export const RUN_TABS = {
  '/runs': 'Runs',
  '/runs/approvals': 'Approvals',
  '/runs/adjustments': 'Adjustments',
  '/runs/jobs': 'Jobs',
};
