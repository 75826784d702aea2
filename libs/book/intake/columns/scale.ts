export const SCALES = { units: 1n, thousands: 1000n, millions: 1_000_000n };
export type Scale = keyof typeof SCALES;

const UNIT = String.raw`(?:[A-Z]{3} ?|[$€£] ?)?`;
const SAID = new RegExp(
  String.raw`\bin ${UNIT}(?:thousands|millions|'?000'?s)\b|\(${UNIT}(?:'?000'?s?|thousands|millions)\)|[$€£] ?'?000'?s?\b|(?<=\s)'000s?\b|\b000'?s\b|\([$€£] ?(?:k|m|mm)\)`,
  'i',
);

/** The scale that a title or a heading states, such as "Paid ($000)". */
export function scaleIn(text: string): Exclude<Scale, 'units'> | undefined {
  const said = SAID.exec(text.slice(0, 1000))?.[0];
  if (said === undefined) return undefined;
  return /millions|m\)/i.test(said) ? 'millions' : 'thousands';
}

export function withoutScale(heading: string): string {
  return heading.replace(SAID, ' ');
}
