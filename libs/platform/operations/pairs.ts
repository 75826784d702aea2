import { quote, Refusal } from '#core';

/** Reads NAME=VALUE arguments. */
export function pairsOf(texts: readonly string[] | undefined, flag: string): Record<string, string> | undefined {
  if (!texts) return undefined;
  const pairs = new Map<string, string>();
  for (const text of texts) {
    const [, name, value = ''] = /^\s*([^=]*[^=\s])\s*=([^]+)$/.exec(text) ?? [];
    if (name === undefined)
      throw new Refusal('invalid-input', `${flag}: ${quote(text)} is not NAME=VALUE. Write it so.`);
    if (pairs.has(name)) throw new Refusal('invalid-input', `${flag}: ${quote(name)} stands twice. Give it once.`);
    pairs.set(name, value);
  }
  return Object.fromEntries(pairs);
}
