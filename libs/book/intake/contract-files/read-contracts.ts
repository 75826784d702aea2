import { isDeepStrictEqual } from 'node:util';
import { cautions, checkTerms, type Terms } from '#rules/rating';
import { type Fault, type Findings, type Place, plural } from '#core';
import { type InspectedFile, inspectFile, readJsonRecords, refuseFile, type Source } from '#platform/tables';
import { checkFileCount } from '../file-count.js';
import type { FileOptions } from '../loss-runs/read-options.js';
import type { TableReport } from '../table-report.js';
import { MAX_CONTRACTS, readContractTables, type StatedContract, type StatedContracts } from './contract-table.js';

export interface ReadContract {
  terms: Terms;
  source: { name: string; sha256: string; row: number };
}

export function placeOf({ terms, source }: ReadContract): Place {
  return { file: source.name, row: source.row, contract: terms.id };
}

/** Gives stated terms their copy of the plan that they name. */
export type CopyPlan = (stated: unknown) => { value: unknown } | { faults: Fault[] };

/** Reads and checks the contracts in files. What is wrong with them goes into `findings`. */
export async function readContracts(
  sources: readonly Source[],
  options: FileOptions,
  findings: Findings,
  copyPlan: CopyPlan = (value) => ({ value }),
): Promise<{ contracts: ReadContract[]; files: TableReport[] }> {
  checkFileCount(sources);
  const contracts = new Map<string, ReadContract>();
  const files: TableReport[] = [];
  for (const source of sources) {
    try {
      const file = await inspectFile(source);
      const faultsBefore = findings.faultCount;
      const tables = await statedIn(file, options, findings);
      files.push(...tables.map(({ report }) => report));
      const stated = tables.flatMap(({ report, stated: some }) => some.map((each) => ({ name: report.name, each })));
      if (stated.length === 0 && findings.faultCount === faultsBefore) throw refuseFile('It holds no contract.');
      if (stated.length + contracts.size > MAX_CONTRACTS) {
        throw refuseFile(`Import at most ${plural(MAX_CONTRACTS, 'contract')} at once.`);
      }
      const guessed = !file.utf8 && !options.encoding && !file.head.includes(0);
      for (const { name, each } of stated) {
        const contract = check({ ...file, name }, each, { guessed, copyPlan }, findings);
        if (!contract) continue;
        const earlier = contracts.get(contract.terms.id);
        if (!earlier) contracts.set(contract.terms.id, contract);
        else if (!isDeepStrictEqual(earlier.terms, contract.terms)) {
          const message = `It also stands in row ${earlier.source.row} of ${earlier.source.name}, with other terms. Keep one.`;
          findings.fault({ ...placeOf(contract), message });
        }
      }
    } catch (error) {
      findings.absorb(error, source.name);
    }
  }
  return { contracts: [...contracts.values()], files };
}

async function statedIn(file: InspectedFile, options: FileOptions, findings: Findings): Promise<StatedContracts[]> {
  const records = await readJsonRecords(file, options);
  if (!records) return readContractTables(file, options, findings);
  const { name, sha256 } = file;
  const report = {
    name,
    sha256,
    format: 'json' as const,
    headerRow: 0,
    columns: {},
    ignored: [],
    rows: records.length,
  };
  return [{ report, stated: records.map(({ row, value }) => ({ row, terms: value })) }];
}

function check(
  file: InspectedFile,
  { row, terms, headings }: StatedContract,
  { guessed, copyPlan }: { guessed: boolean; copyPlan: CopyPlan },
  findings: Findings,
): ReadContract | undefined {
  const copied = copyPlan(terms);
  const checked = 'faults' in copied ? copied : checkTerms(copied.value);
  if ('faults' in checked) {
    const id = (terms as { id?: unknown } | null)?.id;
    const contract = typeof id === 'string' && id !== '' ? id.slice(0, 200) : undefined;
    for (const fault of checked.faults) {
      const column = headings?.[fault.term ?? ''] ?? headings?.[fault.term?.split('.')[0] ?? ''];
      findings.fault({ file: file.name, row, column, contract, ...fault });
    }
    return undefined;
  }
  const contract = { terms: checked.value, source: { name: file.name, sha256: file.sha256, row } };
  // Western names have no three accented letters in a row, but other code pages read as Windows-1252 do.
  if (guessed && /[\x80-\xff\u0152-\u0192\u2013-\u2122\uFFFD]{3}/.test(JSON.stringify(checked.value))) {
    findings.fault({
      ...placeOf(contract),
      message: 'Its text does not look like Windows-1252. Name the encoding with --encoding, or save it as UTF-8.',
    });
  }
  for (const caution of cautions(contract)) {
    findings.warn('odd-terms', "A contract's terms look odd.", { ...placeOf(contract), ...caution });
  }
  return contract;
}
