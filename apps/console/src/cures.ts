import { choiceOf, titleOf } from './format';

/** The fields that are not called as their flags are. */
const FIELDS: Record<string, string> = {
  missing: 'Claims that have vanished',
  rows: 'What the rows are',
  'short-rows': 'Rows with too few cells',
  mapping: 'Use a saved mapping',
  decimal: 'Decimal mark',
  dates: 'Order of dates',
  complete: 'Value other contracts at no claims',
  'save-mapping': 'Save this mapping as',
  'restate-deposit': 'The deposit was billed as these terms say',
};
const FLAG = new RegExp(
  `(?<![^ ])--(valuation|policy|reason|sheet|encoding|separator|currency|${Object.keys(FIELDS).join('|')})` +
    String.raw`(?: (keep|drop|point|comma|mdy|dmy|pad)\b| YYYY-MM-DD)?`,
  'g',
);

/** The server names its cures by the command line's flags. Here they are fields and buttons. */
export function inConsoleWords(message: string): string {
  return message
    .replace(/ (?:List|See) [a-z ]*retro [a-z -]+\./g, '')
    .replace(/retro contract ([a-z-]+)/g, (_, command: string) => `“${titleOf(command)}”`)
    .replace('retro party --merge-into', '“Merge or rename”, under Settings')
    .replace(/^--map\b/, 'The mapping')
    .replace(/ --map\b/g, ' the mapping')
    .replace(
      FLAG,
      (_, flag: string, value?: string) => `“${FIELDS[flag] ?? titleOf(flag)}${value ? `: ${choiceOf(value)}` : ''}”`,
    )
    .replace('Leave the flag out', 'Empty that field');
}
