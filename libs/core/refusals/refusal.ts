import type { Question } from './question.js';

/** Where in the input something stands. */
export interface Place {
  file?: string;
  row?: number;
  column?: string;
  contract?: string;
  term?: string;
}

/** One thing wrong with an input. The message names the cure. */
export interface Fault extends Place {
  message: string;
  /** Set when a choice settles it. */
  question?: Question;
}

/** The input was refused and nothing was written. `code` is stable, for scripts. */
export class Refusal extends Error {
  override readonly name = 'Refusal';

  constructor(
    readonly code: string,
    message: string,
    readonly faults: readonly Fault[] = [],
  ) {
    super(message);
  }
}

export function describeFault({ file, row, column, contract, term, message }: Fault): string {
  const place: string[] = [];
  if (file) place.push(file);
  if (row) place.push(`row ${row}`);
  if (column !== undefined) place.push(`column "${column}"`);
  if (contract !== undefined) place.push(`contract ${contract}`);
  if (term !== undefined) place.push(`term ${term}`);
  return place.length > 0 ? `${place.join(', ')}: ${message}` : message;
}

/** Quotes a user's text in a message, short and on one line. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 80 ? `${text.slice(0, 77)}...` : text);
}

export function messageOf(error: unknown): string {
  if (error instanceof AggregateError && error.errors.length > 0) return messageOf(error.errors[0]);
  if (error instanceof Refusal) return [error.message, ...error.faults.map(describeFault)].join(' ');
  return error instanceof Error ? error.message : String(error);
}

export function plural(count: number, noun: string): string {
  return `${String(count).replace(/\B(?=(\d{3})+$)/g, ',')} ${noun}${count === 1 ? '' : 's'}`;
}

/** `limitedLosses` becomes "Limited losses". */
export function titleOf(name: string): string {
  const words = name
    .replace(/(?<=[a-z\d])[A-Z]|(?<=[a-z])\d/g, (capital) => ` ${capital.toLowerCase()}`)
    .replace(/^alae/, 'ALAE');
  return words.charAt(0).toUpperCase() + words.slice(1);
}
