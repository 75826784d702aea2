import { CommandHandler, type ICommandHandler, type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import type { z } from 'zod';
import { Ask, EventStore, NOW, Write } from '#platform/event-store';
import { reasonSchema, Refusal, strict } from '#core';
import { readSettings, settingChanges, type Settings, SETTINGS_STREAM, SettingsChanged } from './settings.js';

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
      if (news.length > 0)
        await tx.append([SettingsChanged.of(SETTINGS_STREAM, { changes: Object.fromEntries(news) }, { reason })]);
      const after = await readSettings(view);
      const twin = Object.entries(after).find(
        ([name, value]) => /(?<!^receivable)Account$/.test(name) && value === after.receivableAccount,
      );
      if (twin)
        throw new Refusal(
          'invalid-input',
          `${twin[0]} is the receivable account, so its entries would cancel out. Name another.`,
        );
      return after;
    });
  }
}

export class ShowSettings extends Ask<{ knownAt?: string }, Settings> {}

@QueryHandler(ShowSettings)
export class ShowSettingsHandler implements IQueryHandler<ShowSettings> {
  constructor(private readonly store: EventStore) {}

  execute({ input }: ShowSettings): Promise<Settings> {
    return this.store.read(input.knownAt, readSettings);
  }
}
