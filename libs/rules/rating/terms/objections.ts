import { type Fault, Ratio } from '#core';

type Name<T> = keyof T & string;

/** Collects the ways in which a contract's terms contradict each other. */
export class Objections<T> {
  readonly faults: Fault[] = [];

  constructor(private readonly terms: T) {}

  stated(...names: Name<T>[]): Name<T>[] {
    return names.filter((name) => this.terms[name] !== undefined);
  }

  when(condition: boolean | undefined, term: string, message: string): void {
    if (condition) this.faults.push({ term, message });
  }

  atMostOne(...names: Name<T>[]): void {
    const stated = this.stated(...names);
    this.when(stated.length > 1, stated[1] ?? '', `${stated.join(' and ')} contradict each other. Keep one.`);
  }

  exactlyOne(...names: [Name<T>, ...Name<T>[]]): void {
    this.when(this.stated(...names).length === 0, names[0], `It is missing. Give one of ${names.join(', ')}.`);
    this.atMostOne(...names);
  }

  needs(name: Name<T>, ...oneOf: Name<T>[]): void {
    const alone = this.stated(name).length > 0 && this.stated(...oneOf).length === 0;
    this.when(alone, name, `It means nothing without ${oneOf.join(' or ')}. Add that, or remove ${name}.`);
  }

  notAbove(lowName: string, low: string | undefined, highName: string, high: string | undefined): void {
    const above = low !== undefined && high !== undefined && Ratio.of(low).compare(Ratio.of(high)) > 0;
    this.when(above, lowName, `${lowName} (${low}) is above ${highName} (${high}). Correct one of them.`);
  }

  distinct(term: string, names: readonly string[]): void {
    const seen = new Set<string>();
    for (const name of names) {
      this.when(seen.has(name), term, `${name} stands twice. List it once.`);
      seen.add(name);
    }
  }

  rising(term: string, what: string, values: readonly string[]): void {
    const broken = values.findIndex((value, i) => i > 0 && Ratio.of(value).compare(Ratio.of(values[i - 1]!)) <= 0);
    this.when(
      broken > 0,
      term,
      `It is out of order at ${values[broken]}. List the ${what} from low to high, once each.`,
    );
  }
}
