import { closest } from 'fastest-levenshtein';

/** The known name that a mistyped one most likely meant. */
export function nearest(name: string, known: readonly string[]): string {
  const lower = known.map((candidate) => candidate.toLowerCase());
  return known[lower.indexOf(closest(name.slice(0, 100).toLowerCase(), lower))] ?? '';
}
