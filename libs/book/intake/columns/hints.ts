import { wordsOf } from './headings.js';

/** What the words of an unknown heading suggest. A hint never settles a reading alone. */
const HINTS = {
  noAmount:
    /(?<!to ?)date|group|band|type|code|flag|status|\b(?:by|dt|id|no|nbr|number|mod|count|age|(?<!this |last |current |prior |previous )year|days|lag|zip|rate|percent|pct|ratio|claimants|row|seq)\b/,
  recovery: /recov|subro|salvage|collect|reimburs/,
  recoveryKind: /\b(?:third party|other|misc\w*|sif|(?:second|subsequent) injury|restitution|contribution|refunds?)\b/,
  expense: /expense|\b(?:alae|lae|dcc|legal|defen[cs]e|attorney|fees?)\b/,
  /** Expense, if it is known to be an amount. */
  kindOfExpense: /\b(?:exp|adjusters?|adjusting|experts?|investigation|litigation)\b/,
  deductible:
    /deduct[ia]ble|franchise|\b(?:ded|sir|self insured|excess|(?:insured|member|client|policyholder)s? (?:portion|part|share))\b/,
  cession: /reinsur|cede|cession|retention|retained|treaty|recoverable|\b(?:ri|r i|xol|xl|xs|layer|share|stop loss)\b/,
  earlier: /\b(?:prior|previous(?:ly)?|prev|opening|beginning|last (?:month|quarter|year|period|valuation))\b/,
  movement: /\b(?:change|movement|mtd|ytd|qtd|(?:this|current|in) (?:month|quarter|year|period))\b/,
  forecast: /premium|payroll|\b(?:ibnr|ultimate|developed|limit|initial|original)\b/,
  lossDate:
    /^(?=.*\b(?:date|dt)\b)(?!.*(?:report|notif|clos|paid|pay|enter|receiv|run))(?=.*(?:loss|injur|accident|occur|incident|illness))/,
  /** A day or a year that says nothing of when the loss was. */
  unrelatedDay:
    /birth|hire|employ|tenure|expir|renew|licen[cs]|\b(?:dob|born|model|vehicle|built|construction|age|effective|due|term date|terminat\w+|end)\b/,
  /** A day that can only come after the loss. */
  laterDay:
    /report|notif|notice|advi[cs]|clos|open|paid|pay|check|cheque|trans|post|enter|entry|receiv|settle|updat|activity|modif|return|review|print|valu|eval|creat|\b(?:rept|rpt|rtw|run|last|status|suit|diary)\b/,
  year: /\b(?:year|yr|ay|py|fy|uy|uwy|yoa|period|jahr|annee)\b|policy term|(?:loss|accident|injury) (?:month|quarter)/,
  policyYear: /policy|program|underwriting|treaty|contract|account|fund|fiscal|\b(?:pol|py|fy|uy|uwy|yoa)\b/,
  /** The day on which a policy began. */
  policyStart: /\b(?:effective|inception)\b/,
  currency: /currenc|wahrung|devise|moneda|\b(?:ccy|curr|cur)\b/,
  closedDate: /^(?=.*\bclos)(?!.*count)/,
  grouping: /\b(?:master|parent|lead) (?:claim|file)\b/,
  rowNumber: /^(?:row|row number|row no|number|no|page)?$/,
  payment: /^(?:(?:payment|check|cheque|transaction) (?:amount|amt|no|number|date)|payment)$/,
};

export function hints(heading: string, ...names: (keyof typeof HINTS)[]): boolean {
  const words = wordsOf(heading).join(' ');
  return names.some((name) => HINTS[name].test(words));
}
