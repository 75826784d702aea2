/** The codes of the warnings about what is allowed, and is usually a mistake. */
export const SLIPS = [
  'odd-issue-date',
  'future-valuation',
  'paid-before-invoice',
  'loss-jump',
  'similar-payer',
  'no-issuer',
  'month-not-ended',
  'approvals-waiting',
  'past-periods',
  'receivable-differs',
];

export function isSlip(code: string): boolean {
  return SLIPS.includes(code);
}

/** The codes that the setting `refuseSlips` names. */
export function slipsIn(setting: string): string[] {
  return setting === 'all' ? SLIPS : setting.split(/[;,]/).map((code) => code.trim());
}
