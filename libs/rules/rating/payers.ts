import { Ratio } from '#core';

const SHARE_DECIMALS = 6;

export interface Payer {
  name: string;
  share?: string;
  /** For a member of a group: what amounts are split by. Its share is rounded, and only shown. */
  key?: string;
}

export interface Sharing {
  participants?: { name: string; share: string }[] | null;
  members?: { name: string; key: string }[] | null;
}

/** A treaty's participants or a group's members, who are billed in place of the counterparty. */
export function sharersOf(terms: Sharing): Payer[] | undefined {
  const { participants, members } = terms;
  if (!members) return participants ?? undefined;
  const all = Ratio.sum(members.map(({ key }) => Ratio.of(key)));
  return members.map(({ name, key }) => {
    const share = Ratio.of(key).over(all).toDecimals(SHARE_DECIMALS);
    return { name, share: share.toString(), key };
  });
}

/** What a payer's part is in proportion to. */
export function weightOf({ key, share }: Pick<Payer, 'key' | 'share'>): Ratio | undefined {
  const weight = key ?? share;
  return weight === undefined ? undefined : Ratio.of(weight);
}
