import { type Fault, Refusal } from '#core';

export interface Task {
  module: string;
  name: string;
  args: unknown[];
}

/** An error loses its class between threads, so a refusal travels as data. */
export type Answer = { value: unknown } | { refusal: [code: string, message: string, faults: readonly Fault[]] };

/** What a thread runs. */
export default async function call({ module, name, args }: Task): Promise<Answer> {
  const library = (await import(module)) as Record<string, (...args: unknown[]) => unknown>;
  try {
    return { value: await library[name]!(...args) };
  } catch (error) {
    if (error instanceof Refusal) return { refusal: [error.code, error.message, error.faults] };
    throw error;
  }
}
