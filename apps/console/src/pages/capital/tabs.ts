export const CAPITAL_TABS = { '/capital': 'Snapshots', '/capital/assumptions': 'Assumptions' };
