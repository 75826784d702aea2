import type { Author } from '#platform/operations';
import { Ledger } from './ledger.js';
import { operationNamed } from './ledger.module.js';

/** What a thread does for `Ledger.aside`: the same operation, through a connection of its own. */
export async function perform(databaseUrl: string, name: string, input: object, author?: Author): Promise<unknown> {
  const ledger = await Ledger.open({ databaseUrl, dataFolder: '' });
  try {
    return await ledger.perform(operationNamed(name), input, author);
  } finally {
    await ledger.close();
  }
}
