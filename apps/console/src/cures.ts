import { NAMES } from './declared';
import { choiceOf, titleOf } from './format';

/** The fields that are not called as their flags are. */
const FIELDS: Record<string, string> = {
  missing: 'Claims that have vanished',
  rows: 'What the rows are',
  'short-rows': 'Rows with too few cells',
  mapping: 'Use a saved mapping',
  sheet: 'Sheets',
  decimal: 'Decimal mark',
  dates: 'Order of dates',
  complete: 'Value other contracts at no claims',
  'save-mapping': 'Save this mapping as',
  'restate-deposit': 'The deposit was billed as these terms say',
  invoice: 'Documents',
  'credit-note': 'Documents',
};
const FLAG =
  /(?<![^ (])--([a-z][a-z-]*)(?: (keep|drop|point|comma|mdy|dmy|pad|parts|transactions|unnumbered)\b| [A-Z][A-Z-]{3,}\b)?/g;

/** Where the console does what a command does. The first that fits is taken. */
const PLACES: [RegExp, string][] = [
  [/retro party --merge-into/g, '“Merge or rename”, under Payers'],
  [/retro party NAME(?: --email ADDRESS)?/g, '“Change”, on the payer’s page'],
  [/retro settings set (\w+)(?:=\w*)?/g, '$1, under Settings'],
  [/retro withdraw (accrual|merge)/g, '“Withdraw the $1”'],
  [/retro withdraw open-item/g, '“Withdraw” on the open item'],
  [/retro import [a-z-]+/g, 'the Import page'],
  [/retro request approve(?: \d+)?/g, 'the Approvals page'],
  [/retro capital(?: --valuation [\d-]+)?/g, '“Take a snapshot”'],
  [/retro journal batch/g, '“Cut a batch”'],
  [/retro journal review(?: [\d-]+)?/g, '“Close the month”'],
  [/retro rebuild/g, '“Rebuild the read models”, under Jobs'],
  [/retro verify(?: --recompute)?/g, '“Verify now”, under Audit'],
  [/retro runs?\b/g, 'the Runs page'],
];

/** A field's name as words. A user's own text stands in quotes, and stays as it is. */
export function namesInWords(text: string): string {
  return text.replace(/"[^"]*"|\b[a-z]+[A-Z]\w*/g, (word, at: number) => {
    if (!NAMES.has(word)) return word;
    return at === 0 ? titleOf(word) : titleOf(word).replace(/^[A-Z](?![A-Z])/, (capital) => capital.toLowerCase());
  });
}

/** The server names its cures by the command line's flags and commands. Here they are fields, buttons and pages. */
export function inConsoleWords(message: string): string {
  let text = message
    .replace(/ (?:List|See) [a-z ]*retro (?!journal)[a-z -]+\./g, '')
    .replace(/retro contract ([a-z-]+)/g, (_, command: string) => `“${titleOf(command)}”`);
  for (const [command, place] of PLACES) text = text.replace(command, place);
  text = text
    .replace(/^--map\b/, 'The mapping')
    .replace(/ --map\b(?: "([^"=]*)=(\w+)")?/g, (_, heading?: string, column?: string) => {
      if (!column) return ' the mapping';
      return ` ${heading === 'HEADING' ? 'its column' : `"${heading}"`} the meaning “${titleOf(column)}”`;
    })
    .replace(
      FLAG,
      (_, flag: string, value?: string) => `“${FIELDS[flag] ?? titleOf(flag)}${value ? `: ${choiceOf(value)}` : ''}”`,
    )
    .replace(/\b([Ll])eave the flag out/, '$1eave that field empty');
  // A formula's names are its own language.
  return /^Line \w+[,:]/.test(text) ? text : namesInWords(text);
}
