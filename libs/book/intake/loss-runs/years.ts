import { addDays, type Day } from '#core';

interface Term {
  from: Day;
  /** The first day outside. */
  to: Day;
}

/** The first year in a cell such as "2023", "2023/24" or "FY23". */
export function yearIn(text: string): number | undefined {
  const whole = /(?:^|[^\d.,])((?:19|20)\d\d)(?![\d,]|\.\d*[1-9])/.exec(text)?.[1];
  if (whole) return Number(whole);
  const [, named, spanning] = /^(?:[A-Z]{2} ?'?(\d\d)\b|(\d\d)[-/]\d\d$)/i.exec(text) ?? [];
  const short = named ?? spanning;
  return short === undefined ? undefined : Number(short) + (Number(short) < 50 ? 2000 : 1900);
}

/** Whether one of a term's years begins in a calendar year. */
export function beginsIn({ from, to }: Term, year: number): boolean {
  const anniversary = `${year}${from.slice(4)}`;
  return anniversary >= from && anniversary < to;
}

/** Whether one of a term's years ends in a calendar year. */
export function endsIn(term: Term, year: number): boolean {
  return beginsIn(term, term.from.endsWith('-01-01') ? year : year - 1);
}

export function touches({ from, to }: Term, year: number): boolean {
  return year >= Number(from.slice(0, 4)) && year <= Number(addDays(to, -1).slice(0, 4));
}
