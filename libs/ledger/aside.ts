import type { Author } from '#platform/operations';
import { Ledger } from './ledger.js';
import { operationNamed } from './ledger.module.js';

/** A thread serves one ledger, and keeps it open until the thread is ended. An archive asks once for each of its files. */
let opening: Promise<Ledger> | undefined;

/** What a thread does for `Ledger.aside`: the same operation, through connections of its own. */
export async function perform(databaseUrl: string, name: string, input: object, author?: Author): Promise<unknown> {
  opening ??= Ledger.open({ databaseUrl, dataFolder: '' }).catch((error: unknown) => {
    opening = undefined;
    throw error;
  });
  return (await opening).perform(operationNamed(name), input, author);
}
