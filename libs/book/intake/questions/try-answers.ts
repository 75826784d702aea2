import { type Answer, describeFault, type Fault, plural } from '#core';
import type { Contract } from '#rules/rating';
import type { Gather } from '../loss-runs/gather-losses.js';
import { optionsOf, type SavedMapping } from '../loss-runs/saved-mapping.js';
import { type Asked, isAsked, wording } from './ask.js';
import { type Outcome, TRIED_ROWS, tryReading } from './trial.js';

/** The readings of one file that may be spent on its questions. */
const MAX_TRIALS = 150;
/** Of the faults that an answer would cure, so many are listed. */
const MAX_CURED = 20;

interface Step {
  asked: Asked;
  answer: Answer;
}

/** Where answering one question after another leads. */
interface Path {
  steps: Step[];
  outcome: Outcome;
  /** The faults that are left, and the answers that had to set figures aside. */
  cost: number;
}

/** Two sheets may raise the same question. */
function keyOf({ question }: Asked): string {
  return question.answers.map(({ flags }) => flags).join() || question.text;
}

function withAnswer(request: Gather, { options }: Answer, mappings: readonly SavedMapping[]): Gather {
  const { map = [], mapping, ...rest } = options;
  const saved = mappings.find(({ name }) => name === mapping);
  return {
    ...request,
    saved: saved ?? request.saved,
    options: {
      ...(saved && optionsOf(saved)),
      ...request.options,
      ...rest,
      map: [...(request.options.map ?? []), ...map],
    },
  };
}

/** Finds all of one file's questions, and what each answer would give, by reading the file with it. */
export class AnswerSearch {
  private readonly outcomes = new Map<string, Outcome>();

  constructor(
    private readonly request: Gather,
    private readonly contracts: readonly Contract[],
    private readonly mappings: readonly SavedMapping[],
  ) {}

  /** The file's faults again, with every question that lies behind them, and only the answers that work. */
  async settle(faults: readonly Fault[], offer?: Asked): Promise<Fault[]> {
    const best = await this.follow([], { faults, totals: [], isPartial: false });
    const questions: Fault[] = [];
    for (const [i, { asked }] of best.steps.entries()) {
      const others = best.steps.filter((_, j) => j !== i);
      questions.push(await this.withAnswers(asked, best.steps.slice(0, i), others, best.cost));
    }
    const offered = offer && (await this.withAnswers(offer, [], [], Math.min(best.cost, faults.length - 1)));
    if (offered?.question) questions.unshift(offered);

    const left = best.outcome.faults.map((fault) => (isAsked(fault) ? finished(fault, []) : fault));
    const remaining = new Set(left.map(describeFault));
    const others = faults.filter((fault) => !isAsked(fault) && !remaining.has(describeFault(fault)));
    const more = best.outcome.isPartial ? 0 : Math.max(0, others.length - MAX_CURED);
    const rest = {
      file: faults[0]!.file,
      message: `There are ${plural(more, 'more fault')} that an answer would cure.`,
    };
    return [...left, ...others.slice(0, others.length - more), ...(more > 0 ? [rest] : []), ...questions];
  }

  /** A question with those of its answers that lead somewhere as good as the best path. */
  private async withAnswers(asked: Asked, earlier: Step[], others: Step[], cost: number): Promise<Fault> {
    const answers: Answer[] = [];
    let obstacle: Fault | undefined;
    for (const answer of asked.question.answers) {
      // Later questions may have come from this one's first answer, so they are answered afresh, alike where they come again.
      const steps = [...earlier, { asked, answer }];
      const outcome = await this.read(steps);
      const path = outcome && (await this.follow(steps, outcome, others));
      if (!path || path.cost > cost) {
        if (path && answer === asked.question.answers[0]) obstacle = path.outcome.faults[0] ?? path.steps.at(-1)?.asked;
        continue;
      }
      answers.push({
        ...answer,
        totals: path.outcome.totals,
        firstRows: path.outcome.isPartial ? TRIED_ROWS : undefined,
      });
    }
    const [likeliest] = asked.question.answers;
    if (!obstacle || asked.lastResort || !answers.every(leavesOut)) return finished(asked, answers);
    // Leaving something out would hide this fault, and must not look like the only way.
    const { file, question, ...rest } = obstacle;
    const fault = describeFault({
      ...rest,
      file: file === asked.file ? undefined : file,
      message: question?.text ?? rest.message,
    });
    const text = `${asked.question.text} With "${likeliest!.label.replaceAll('"', '')}", this must be corrected first: ${fault}`;
    return finished({ ...asked, lastResort: true, otherwise: '', question: { ...asked.question, text } }, answers);
  }

  private async follow(steps: Step[], outcome: Outcome, preferred: Step[] = []): Promise<Path> {
    const setAside = steps.filter(({ asked }) => asked.lastResort).length;
    let best: Path = { steps, outcome, cost: setAside + outcome.faults.length };
    const open = outcome.faults.filter(isAsked).filter(({ question }) => question.answers.length > 0);
    // An answer that brings its own question back has settled nothing.
    if (open.some((asked) => steps.some((step) => keyOf(step.asked) === keyOf(asked))))
      return { ...best, cost: Infinity };
    // A doubt about the columns comes first, as it may be why rows do not tie.
    for (const asked of open.toSorted((a, b) => Number(!!a.lastResort) - Number(!!b.lastResort))) {
      const isPreferred = ({ flags }: Answer): number => Number(preferred.some(({ answer }) => answer.flags === flags));
      let found: Path | undefined;
      for (const answer of asked.question.answers.toSorted((a, b) => isPreferred(b) - isPreferred(a))) {
        const longer = [...steps, { asked, answer }];
        const next = await this.read(longer);
        const path = next && (await this.follow(longer, next, preferred));
        if (path && path.cost < (found?.cost ?? Infinity)) found = path;
        if (found && found.cost <= setAside + Number(!!asked.lastResort)) break;
      }
      if (!found || !isProgress(found, best)) continue;
      best = found;
      break;
    }
    return best;
  }

  private async read(steps: Step[]): Promise<Outcome | undefined> {
    const key = steps.map(({ answer }) => answer.flags).join(' ');
    if (!this.outcomes.has(key) && this.outcomes.size < MAX_TRIALS) {
      const request = steps.reduce((sofar, { answer }) => withAnswer(sofar, answer, this.mappings), this.request);
      this.outcomes.set(key, await tryReading(request, this.contracts));
    }
    return this.outcomes.get(key);
  }
}

function leavesOut({ options: { map, sheet } }: Answer): boolean {
  return sheet ? sheet.length === 1 : [map ?? ''].flat().every((pair) => pair.endsWith('=ignore'));
}

/** An answer may bring faults to light that the question had kept the reader from reaching. */
function isProgress(path: Path, before: Path): boolean {
  return path.cost <= before.cost || (before.outcome.totals.length === 0 && path.outcome.totals.length > 0);
}

function finished(asked: Asked, answers: Answer[]): Fault {
  const { otherwise, lastResort, question, ...place } = asked;
  const tried = { ...question, answers };
  const message = wording({ otherwise, lastResort, question: tried });
  return answers.length > 0 ? { ...place, message, question: tried } : { ...place, message };
}
