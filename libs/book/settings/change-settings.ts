import { CommandHandler, type ICommandHandler, type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import type { z } from 'zod';
import { Ask, asKnown, EventStore, NOW, type Transaction, Write } from '#platform/event-store';
import { reasonSchema, Refusal, strict } from '#core';
import { pairsOf, query, write } from '#platform/operations';
import { table } from '#platform/terminal';
import {
  readSettings,
  settingChanges,
  type Settings,
  SETTINGS_STREAM,
  SettingsChanged,
  settingsSchema,
} from './settings.js';

export const settingsInput = strict({ changes: settingChanges, reason: reasonSchema.optional() });

export class ChangeSettings extends Write<z.output<typeof settingsInput>, Settings> {}

@CommandHandler(ChangeSettings)
export class ChangeSettingsHandler implements ICommandHandler<ChangeSettings> {
  constructor(private readonly store: EventStore) {}

  execute({ input: { changes, reason }, author }: ChangeSettings): Promise<Settings> {
    return this.store.write(author, async (tx) => {
      const view = { sql: tx.sql, position: NOW };
      const before = await readSettings(view);
      const news = Object.entries(changes).filter(
        ([name, value]) => value !== undefined && value !== (before[name as keyof Settings] ?? null),
      );
      if (news.some(([name]) => name === 'firstDocumentNumber'))
        await refuseUsedNumber(tx, changes.firstDocumentNumber);
      if (news.length > 0)
        await tx.append([SettingsChanged.of(SETTINGS_STREAM, { changes: Object.fromEntries(news) }, { reason })]);
      const after = await readSettings(view);
      refuseTwinAccounts(after);
      return after;
    });
  }
}

function refuseTwinAccounts(settings: Settings): void {
  for (const side of ['receivable', 'payable'] as const) {
    const own = `${side}Account` as const;
    // The old balances may stand in that account already.
    const twin = Object.entries(settings).find(
      ([name, value]) =>
        name.endsWith('Account') && name !== own && name !== 'openingAccount' && value === settings[own],
    );
    if (twin)
      throw new Refusal(
        'invalid-input',
        `${twin[0]} is the ${side} account, so its entries would cancel out. Name another.`,
      );
  }
}

async function refuseUsedNumber(tx: Transaction, first: number | null | undefined): Promise<void> {
  await tx.holdLock();
  const { last } = (await tx.sql.first<{ last: number | null }>('SELECT max(number) AS last FROM invoices'))!;
  if (first && last && first <= last)
    throw new Refusal('invalid-input', `firstDocumentNumber: No. ${last} is issued already. Give a higher number.`);
}

export class ShowSettings extends Ask<{ knownAt?: string }, Settings> {}

@QueryHandler(ShowSettings)
export class ShowSettingsHandler implements IQueryHandler<ShowSettings> {
  constructor(private readonly store: EventStore) {}

  execute({ input }: ShowSettings): Promise<Settings> {
    return this.store.read(input.knownAt, readSettings);
  }
}

function printSettings(settings: Settings): string[] {
  const names = Object.keys(settingsSchema.shape) as (keyof Settings)[];
  return table(
    ['', ''],
    names.map((name) => [name, settings[name] ?? '(not set)']),
  );
}

export const settingsOperations = [
  query({
    name: 'showSettings',
    summary: 'The settings',
    route: 'GET /v1/settings',
    input: asKnown,
    result: settingsSchema,
    request: (input) => new ShowSettings(input),
    cli: { usage: 'settings show', summary: 'Show them', print: printSettings },
  }),
  write({
    name: 'changeSettings',
    summary: 'Change settings. Null puts one back to its default',
    route: 'POST /v1/settings',
    role: 'administrator',
    input: settingsInput,
    result: settingsSchema,
    request: (input, author) => new ChangeSettings(input, author),
    cli: {
      usage: 'settings set [pairs...]',
      summary: 'Change them',
      examples: [
        '"issuerName=Harbor Mutual" "issuerAddress=1 Quay St; Portland ME 04101"',
        'approvalThreshold=50000 paymentDays=45',
      ],
      omit: ['changes'],
      flags: { unset: { kind: 'list', value: 'name', help: 'Put a setting back to its default' } },
      read: (terminal) => {
        const set = pairsOf(terminal.take<string[]>('pairs'), 'A setting');
        const unset = terminal.take<string[]>('unset') ?? [];
        return { changes: { ...Object.fromEntries(unset.map((name) => [name, null])), ...set } };
      },
      print: printSettings,
    },
    console: { page: '/settings' },
  }),
];
