import type { Fault } from '#core';
import type { Agreement } from '../kind.js';
import type { Terms } from '../kinds.js';
import { kindRules } from '../rules.js';
import { treatyFactsOf } from '../treaty/programme-terms.js';
import { addOwnLines } from './add-own-lines.js';
import { readsOf } from './reads.js';

/** All that is wrong with a contract's own lines, so that no run meets it. */
export function ownLineFaults(agreement: Agreement<Terms>): Fault[] {
  const { terms } = agreement;
  if (terms.plan !== undefined && terms.planCopied === undefined) {
    const message =
      "There are no saved plans here to copy it from. Give the plan's lines, values, columns and facts as terms.";
    return [{ term: 'plan', message }];
  }
  const faults: Fault[] = [];
  if (terms.kind === 'custom' && !terms.lines?.some(({ name }) => name === 'total')) {
    faults.push({
      term: 'lines',
      message: 'The line total is missing. A custom contract needs it, to say what is owed.',
    });
  }
  if (terms.lines ?? terms.values ?? terms.columns ?? terms.facts) {
    faults.push(...addOwnLines(terms, kindRules(agreement, 1)).faults);
  }
  for (const { line } of readsOf(terms).others.filter(({ contract }) => contract === terms.id)) {
    faults.push({
      term: 'lines',
      message: `Line ${line}: FROM names this contract, which is a loop. Name the line alone.`,
    });
  }
  return faults;
}

/** Something that is stated and never read is most likely a clause that is not billed. */
export function ownLineCautions(terms: Terms): Fault[] {
  const { lines = [], values = {} } = terms;
  const ofKind: string[] = treatyFactsOf(terms);
  const facts = (terms.facts ?? []).filter((name) => !ofKind.includes(name));
  const { names } = readsOf(terms);
  const unread = (term: string, stated: string[]): Fault[] =>
    stated.filter((name) => !names.has(name)).map((name) => ({ term, message: `No line reads ${name}.` }));
  const cautions = [...unread('values', Object.keys(values)), ...unread('facts', facts)];
  if (lines.length > 0 && !lines.some(({ name }) => name === 'total')) {
    cautions.push({ term: 'lines', message: 'None is named total, so they are shown and change no bill.' });
  }
  return cautions;
}
