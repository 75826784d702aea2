import { type ContractState, isSettled } from '#book/contracts';
import { type Day, daysBetween } from '#core';
import { factsBehindRecoveries, linksOf, VALUATION_WINDOW_DAYS } from '#rules/rating';
import type { Inputs } from './adjustment-events.js';
import type { Found, InputFinder, Lacking } from './input-finder.js';

/** A treaty's own inputs, and those of the treaties that inure to it. */
interface Level {
  found: Exclude<Found, Lacking>;
  below: Level[];
}

/** Finds the inputs of the treaties that inure to another. Each is looked for once, however many it inures to. */
export class InuringInputs {
  private readonly levels = new Map<string, Level | Lacking>();

  constructor(private readonly finder: InputFinder) {}

  /** Adds them to what was found for a treaty itself. `date` is that of its period. */
  add(state: ContractState, found: Level['found'], date: Day): Found {
    if (linksOf(state.terms).inuring.length === 0) return found;
    const level = this.withBelow(state, found, date);
    return 'lacking' in level ? level : flattened(level);
  }

  /** All that a treaty's recoveries on a day rest on, as a treaty above it would find them. */
  at(state: ContractState, day: Day): Found | undefined {
    const level = this.levelAt(state, day, day);
    return level && 'found' in level ? flattened(level) : level;
  }

  private withBelow({ terms }: ContractState, found: Level['found'], date: Day): Level | Lacking {
    const below: Level[] = [];
    for (const id of linksOf(terms).inuring) {
      const level = this.levelAt(this.finder.contracts.get(id)!, found.valuation, date);
      if (level && 'lacking' in level) return { ...level, lacking: `${id} inures to ${terms.id}. ${level.lacking}` };
      if (level) below.push(level);
    }
    return { found, below };
  }

  /** One that has not begun takes nothing. One that has ended hands on what it took of its last losses, if it had any. */
  private levelAt(state: ContractState, valuation: Day, date: Day): Level | Lacking | undefined {
    const { id, effective } = state.terms;
    if (effective > valuation) return undefined;
    const days = isSettled(state) ? this.finder.valuationDays(id) : undefined;
    const isNear = (day: Day): boolean => Math.abs(daysBetween(day, valuation)) <= VALUATION_WINDOW_DAYS;
    if (!days || days.some(isNear)) return this.levelOf(state, valuation, date);
    const last = days.findLast((day) => day < valuation);
    return last === undefined ? undefined : this.levelOf(state, last, last);
  }

  private levelOf(state: ContractState, valuation: Day, date: Day): Level | Lacking {
    const key = `${valuation} ${date} ${state.terms.id}`;
    if (!this.levels.has(key)) {
      const losses = this.finder.losses(state, valuation);
      const found =
        'lacking' in losses ? withCure(losses) : this.finder.withFacts(losses, factsBehindRecoveries(state), date);
      this.levels.set(key, 'lacking' in found ? found : this.withBelow(state, found, date));
    }
    return this.levels.get(key)!;
  }
}

/** A treaty on one risk often has no claims, and so no row in the loss run. */
function withCure({ lacking, ...rest }: Lacking): Lacking {
  const cure = lacking.startsWith('No loss run') ? ' If it has no claims, import with --complete.' : '';
  return { ...rest, lacking: lacking + cure };
}

/** Lists each treaty once, and after those that inure to it. */
function flattened(top: Level): Found {
  const below: Inputs[] = [];
  const places = new Map<Level, number>();
  let { claims } = top.found;
  const inputsOf = (level: Level): Inputs =>
    level.below.length > 0 ? { ...level.found.inputs, inuring: level.below.map(placeOf) } : level.found.inputs;
  const placeOf = (level: Level): number => {
    if (!places.has(level)) {
      const inputs = inputsOf(level);
      places.set(level, below.push(inputs) - 1);
      claims += level.found.claims;
    }
    return places.get(level)!;
  };
  const inputs = inputsOf(top);
  return below.length > 0 ? { ...top.found, inputs: { ...inputs, below }, claims } : top.found;
}
