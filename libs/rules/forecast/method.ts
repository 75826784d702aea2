/** Raise it when the same log and assumptions would give other figures. */
export const METHOD = 2;

/** Set to work a stored snapshot of method 1 out again. docs/capital.md lists how that differs. */
export interface Dated {
  methodOne?: boolean;
}
