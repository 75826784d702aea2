import type { Command, Query } from '@nestjs/cqrs';
import type { Author } from '#platform/event-store';
import { Ledger } from './ledger.js';

const ASIDE = {
  ImportContracts: () => import('#book/contracts'),
  ImportLosses: () => import('#book/losses'),
  RecordCash: () => import('#finance/cash'),
  RenderDocument: () => import('#finance/documents'),
};

/** What a thread does for `Ledger.aside`: the same request, through a connection of its own. */
export async function perform(
  databaseUrl: string,
  name: keyof typeof ASIDE,
  input: unknown,
  author?: Author,
): Promise<unknown> {
  const library = (await ASIDE[name]()) as unknown as Record<
    string,
    new (input: unknown, author?: Author) => Command<unknown> & Query<unknown>
  >;
  const ledger = await Ledger.open({ databaseUrl, dataFolder: '' });
  try {
    const request = new library[name]!(input, author);
    return await (author ? ledger.send(request) : ledger.ask(request));
  } finally {
    await ledger.close();
  }
}
