import { checkInput, type Day, type Findings, nearest, type Place, quote } from '#core';
import { currencySignOf, type Source, textOf } from '#platform/tables';
import { looseNumber, type Terms, treatyFactsOf } from '#rules/rating';
import { keyOf } from './columns/headings.js';
import { signFits } from './currency-signs.js';
import type { CellReader } from './loss-runs/cell-reader.js';
import type { FileOptions } from './loss-runs/read-options.js';
import { readNumber } from './read-number.js';
import { readRecords, type RecordKind, type Records, type RowSource } from './read-records.js';

const HEADINGS = {
  contract: /^(?:contract|policy|treaty)(?:id|no|number)?$/,
  date: /^(?:date|valuation(?:date)?|asof(?:date)?)$/,
  name: /^(?:name|fact)$/,
  value: /^(?:value|amount)$/,
};
type Field = keyof typeof HEADINGS;
const FIELDS = Object.keys(HEADINGS) as Field[];

/** A figure that is reported for one contract on one day. */
export interface ReadFact {
  contract: string;
  date: Day;
  name: string;
  /** Decimal text. */
  value: string;
  /** A currency sign on the value. */
  sign?: string;
  source: RowSource;
}

export function placeOfFact({ source, contract }: ReadFact): Place {
  return { file: source.name, row: source.row, contract };
}

function readRow(reader: CellReader, at: Record<Field, number>): Omit<ReadFact, 'source'> | undefined {
  for (const field of FIELDS.filter((each) => textOf(reader.cells[at[each]]) === '')) {
    reader.fault(at[field], 'It is blank. Fill it in, or remove the row.');
  }
  if (reader.failed) return undefined;
  const cell = reader.cells[at.value]!;
  const fact = {
    contract: reader.identifier(at.contract)!,
    date: reader.day(at.date)!,
    name: reader.identifier(at.name)!,
    sign: currencySignOf(textOf(cell)),
  };
  try {
    const checked = checkInput(looseNumber, readNumber(cell, reader.habits));
    if ('faults' in checked) return reader.fault(at.value, checked.faults[0]!.message);
    return reader.failed ? undefined : { ...fact, value: checked.value };
  } catch (error) {
    return reader.note(error, at.value);
  }
}

const FACTS: RecordKind<Field, Omit<ReadFact, 'source'>> = {
  noun: 'fact',
  headings: HEADINGS,
  needs: FIELDS.map((field) => [field]),
  days: ['date'],
  numbers: ['value'],
  readNumber,
  read: readRow,
};

/** Reads tables with one fact a row. What is wrong with them goes into `findings`. */
export function readFacts(
  sources: readonly Source[],
  options: FileOptions,
  findings: Findings,
): Promise<Records<Omit<ReadFact, 'source'>>> {
  return readRecords(FACTS, sources, options, findings);
}

function whyUnfit({ name, sign, value }: ReadFact, terms: Terms): string | undefined {
  const { facts = [], currency } = terms;
  if (facts.length === 0) return `It lists no facts. Endorse it with ${quote(name)} among its facts.`;
  if (!facts.includes(name)) return `${quote(name)} is not among its facts. Did you mean "${nearest(name, facts)}"?`;
  const isPremium = treatyFactsOf(terms).some((each) => each === name && each !== 'ibnr');
  if (isPremium && value.startsWith('-'))
    return `${name} is below zero. Give the premium to date, and not its movement.`;
  return sign && !signFits(sign, currency)
    ? `The value is in ${sign}, but the contract is in ${currency}. Convert it first.`
    : undefined;
}

/** The facts that their contracts list, each once and under its name as the contract writes it. */
export function checkFacts(
  facts: readonly ReadFact[],
  termsOf: (contract: string) => Terms | undefined,
  findings: Findings,
): ReadFact[] {
  const distinct = new Map<string, ReadFact>();
  for (const read of facts) {
    const terms = termsOf(read.contract);
    const listed = terms?.facts ?? [];
    const name = listed.includes(read.name) ? read.name : listed.find((each) => keyOf(each) === keyOf(read.name));
    const fact = { ...read, name: name ?? read.name };
    const key = JSON.stringify([fact.contract, fact.name, fact.date]);
    const earlier = distinct.get(key);
    const refuse = (message: string): void => findings.fault({ ...placeOfFact(fact), message });
    const unfit = terms ? whyUnfit(fact, terms) : 'There is no such contract. Import it first, or correct the id.';
    if (unfit) refuse(unfit);
    else if (!earlier) distinct.set(key, fact);
    else if (earlier.value !== fact.value) {
      refuse(
        `${fact.name} of ${fact.date} also stands in row ${earlier.source.row} of ${earlier.source.name}, with another value. Keep one.`,
      );
    }
  }
  return [...distinct.values()];
}
