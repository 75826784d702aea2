import { Currency } from '#core';

const VALUED =
  /\b(?:valu(?:ed|ation)|evaluat(?:ed|ion)|eval|as (?:of|at))(?:[ _]?(?:date|as of|as at|on|at|through))*\b[\s:=,;]*/i;
const DATE =
  /^(?:\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}|\d{8}|\d{5}\b|(?:\p{L}+,? )?\d{1,2}\p{L}{0,2}[-. ]*\p{L}{3,10}[-., ]*\d{2,4}|(?:\p{L}+,? )?\p{L}{3,10}\.? \d{1,2}\p{L}{0,2},? ?\d{4})/u;

/** The date in a title such as "Valued as of 06/30/2024", as it is written. */
export function valuationInTitle(title: string): string | undefined {
  const text = title.slice(0, 1000).replace(/\s+/g, ' ');
  for (const found of text.matchAll(new RegExp(VALUED, 'gi'))) {
    // "Printed as of" is not the valuation, but "Loss run as of" is.
    const printed =
      /^as/i.test(found[0]) &&
      /(?:print|(?<!loss |claims? )run|generat|creat|produc)\w* $/i.test(text.slice(0, found.index));
    const date = DATE.exec(text.slice(found.index + found[0].length))?.[0];
    const earlier = /\b(?:prior|previous|last|next) $/i.test(text.slice(0, found.index));
    if (date && !printed && !earlier) return date;
  }
  return undefined;
}

/** The number in a line such as "Policy No.: WC-1", which stands for a policy column. */
export function policyInTitle(title: string): string | undefined {
  const rest = /\bpolicy(?: ?(?:number|no\.?|nbr|#) ?:?| ?:) *(.+)/i.exec(title.slice(0, 1000))?.[1] ?? '';
  const [number = '', ...others] = rest.split(/[\s,;\p{Cc}]+/u);
  const shapeOf = (word: string): string => word.replace(/\d+/g, '9').replace(/\p{L}+/gu, 'A');
  // With several policies in the title, nothing says which row is whose.
  return /\d/.test(number) && !others.some((other) => shapeOf(other) === shapeOf(number)) ? number : undefined;
}

export function currencyInTitle(title: string): string | undefined {
  const code = /\b(?:(?:[Aa]mounts?|[Ff]igures|[Vv]alues)(?: \w+){0,2} in|[Cc]urrency:?) +([A-Z]{3})\b/.exec(
    title.slice(0, 1000),
  )?.[1];
  return code && Currency.isKnown(code) ? code : undefined;
}
