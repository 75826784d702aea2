// Writes docs/terms.md from the declared terms. With --print it only prints the page, which a test compares.
import { writeFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';
import { termCatalogue } from '../dist/libs/rules/rating/index.js';

const PAGE = 'docs/terms.md';
const UNITS = {
  day: 'Day',
  amount: 'Amount',
  factor: 'Factor',
  count: 'Whole number',
  flag: 'Yes or no',
  json: 'JSON',
};

const code = (text) => `\`${text.replaceAll('|', '\\|')}\``;

function formOf({ cell, example }) {
  if (cell.is === 'choice') return cell.options.map(code).join(', ');
  if (cell.is === 'group') return 'Its parts';
  return example === undefined ? (UNITS[cell.is] ?? 'Text') : `Like ${code(example)}`;
}

function table(terms) {
  const rows = terms.map((term) => [
    code(term.name),
    formOf(term),
    term.help,
    term.required ? 'Required' : (term.default ?? ''),
  ]);
  return [['Term', 'In a cell', 'Meaning', 'Default'], ['-', '-', '-', '-'], ...rows]
    .map((row) => `| ${row.join(' | ')} |`)
    .join('\n');
}

const { parties, schedule, own, kinds } = termCatalogue();
const ofKinds = Object.entries(kinds).filter(([, terms]) => terms.length > 0);
const text = `# Terms

<!-- Written by scripts/write-terms-page.js. Change a term where it is declared, and run npm run docs. -->

Every contract has a \`kind\`: ${Object.keys(kinds).map(code).join(', ')}. [Rating rules](rating.md), [Treaties](treaties.md) and
[A contract's own lines](own-lines.md) say how the terms are used. In JSON a list is an array, and a term with parts is an object.

## Every contract

${table([...parties, ...schedule])}

${ofKinds.map(([kind, terms]) => `## ${code(kind)}\n\n${table(terms)}`).join('\n\n')}

## Own lines, on any kind

${table(own)}
`;
const page = await format(text, { ...(await resolveConfig(PAGE)), filepath: PAGE });
if (process.argv.includes('--print')) process.stdout.write(page);
else writeFileSync(PAGE, page);
