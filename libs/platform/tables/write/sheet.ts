/** A cell to write. Plain text is always written as text, whatever it looks like. */
export type OutCell =
  | string
  | undefined
  | { heading: string; right?: boolean }
  | { day: string }
  /** Decimal text, so that no amount passes through a float. `money` shows thousands and the given decimals. */
  | { number: string; money?: boolean; formula?: string; bold?: boolean }
  /** A formula that gives a text. */
  | { text: string; formula: string };

export interface Sheet {
  name: string;
  /** In characters. */
  widths: number[];
  /** Keeps the first row in view. */
  frozen?: boolean;
  rows: AsyncIterable<OutCell[][]> | Iterable<OutCell[][]>;
}
