import { type Fault, type Findings, plural, quote, Refusal } from '#core';
import type { Contract } from '#rules/rating';
import { asking, isAsked } from '../questions/ask.js';
import { AnswerSearch } from '../questions/try-answers.js';
import { type Gather, gatherLosses } from './gather-losses.js';
import { GatheredLosses } from './gathered-losses.js';
import { type SavedMapping, wasSavedFor } from './saved-mapping.js';

/** Answers are tried for so many files. The others of a large import nearly always have the same questions. */
const MAX_FILES_TRIED = 10;

export interface LossRequest extends Gather {
  /** The saved mappings that may be offered. */
  mappings?: readonly SavedMapping[];
  claimsInMemory?: number;
}

/** A refusal whose questions have answers that are still to be tried. */
class Untried extends Refusal {
  constructor(
    { code, message, faults }: Refusal,
    readonly tried: () => Promise<Refusal>,
  ) {
    super(code, message, faults);
  }
}

/** Lends the claims of loss runs to `use`, which must refuse if `findings` has faults. It must run within `answering`. */
export async function withLosses<C extends Contract, T>(
  request: LossRequest,
  contracts: readonly C[],
  findings: Findings,
  use: (gathered: GatheredLosses<C>) => T | Promise<T>,
): Promise<T> {
  const gathered = new GatheredLosses(contracts, findings, request.options, request.claimsInMemory);
  try {
    await gatherLosses(request, gathered, findings);
    return await use(gathered);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const { layouts } = gathered;
    throw new Untried(error, () => withAnswersTried(error, request, contracts, layouts));
  } finally {
    gathered.close();
  }
}

/** Tries the answers of a refusal. That takes time, so it is done after any transaction has ended. */
export async function answering<T>(work: Promise<T>): Promise<T> {
  try {
    return await work;
  } catch (error) {
    throw error instanceof Untried ? await error.tried() : error;
  }
}

/** The mappings that were saved for one of these tables, unless one is in use. */
export function mappingsFor({ mappings = [], saved }: LossRequest, layouts: GatheredLosses['layouts']): SavedMapping[] {
  return saved ? [] : mappings.filter((mapping) => layouts.some(({ headings }) => wasSavedFor(mapping, headings)));
}

async function withAnswersTried(
  refusal: Refusal,
  request: LossRequest,
  contracts: readonly Contract[],
  layouts: GatheredLosses['layouts'],
): Promise<Refusal> {
  let faults: readonly Fault[] = refusal.faults;
  let tried = 0;
  for (const source of request.sources) {
    const isOwn = ({ file }: Fault): boolean => file === source.name || !!file?.startsWith(`${source.name} [`);
    const own = faults.filter(isOwn);
    if (!own.some(isAsked)) continue;
    const others = faults.filter((fault) => !isOwn(fault));
    if (++tried > MAX_FILES_TRIED) {
      faults = [
        ...others,
        { file: source.name, message: 'It raises questions too. Answer those of the other files, and try again.' },
      ];
      continue;
    }
    const ownLayouts = layouts.filter(({ file }) => file === source.name);
    const fitting = mappingsFor(request, ownLayouts);
    const offer = asking(
      { file: source.name },
      {
        text: 'A mapping was saved for a file with the same headings.',
        proposals: fitting.map(({ name }) => ({ label: `Read it as ${quote(name)} says`, options: { mapping: name } })),
      },
    );
    const search = new AnswerSearch({ ...request, sources: [source] }, contracts, fitting);
    faults = [...others, ...(await search.settle(own, offer))];
  }
  if (tried === 0) return refusal;
  const questions = faults.filter(isAsked).length;
  const found = [
    ...(faults.length > questions ? [plural(faults.length - questions, 'fault')] : []),
    ...(questions > 0 ? [plural(questions, 'question')] : []),
  ];
  return new Refusal(refusal.code, `Found ${found.join(' and ')}. Nothing was recorded.`, faults);
}
