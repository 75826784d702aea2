import { CommandHandler, type ICommandHandler, type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { longName } from '#finance/documents';
import { Conditions } from '#platform/database';
import { Ask, EventStore, NOW, Write } from '#platform/event-store';
import { Jobs } from '#platform/jobs';
import { type Message, selectMessages } from './list-messages.js';
import { Mailer } from './mailer.js';
import { bytesOf } from './smtp.js';

/** Some messages as they now stand, with their parts and second tries. */
export class FollowMessages extends Ask<{ numbers: number[] }, Message[]> {}

@QueryHandler(FollowMessages)
export class FollowMessagesHandler implements IQueryHandler<FollowMessages> {
  constructor(private readonly store: EventStore) {}

  execute({ input: { numbers } }: FollowMessages): Promise<Message[]> {
    const related =
      "m.root IN (SELECT root FROM messages WHERE number = ANY(?)) AND s.status <> 'split' AND (m.number = ANY(?) OR m.position > (SELECT max(position) FROM messages WHERE number = ANY(?)))";
    // The log and the work are read in one statement. Otherwise a message that has just gone would seem to wait, with no work.
    return this.store.database.session((sql) =>
      selectMessages({ sql, position: NOW }, new Conditions().when(numbers, related)),
    );
  }
}

/** Writes a message as a file, and returns those that follow from it. It is no job, as a worker may not see the folder. */
export class WriteMessage extends Write<
  { number: number; save: (name: string, content: Buffer) => Promise<void> },
  number[]
> {}

@CommandHandler(WriteMessage)
export class WriteMessageHandler implements ICommandHandler<WriteMessage> {
  constructor(
    private readonly store: EventStore,
    private readonly jobs: Jobs,
    private readonly mailer: Mailer,
  ) {}

  async execute({ input: { number, save }, author }: WriteMessage): Promise<number[]> {
    const { store, jobs, mailer } = this;
    if (!(await store.write(author, (tx) => jobs.recall(tx, mailer.errand, { message: number })))) return [];
    const ending = await mailer.carry(number, async (mail, { payer }) => {
      const file = `${longName([payer], `message-${number}`)}.eml`;
      // Outlook then opens it as a draft to send.
      await save(file, await bytesOf({ ...mail, headers: { 'X-Unsent': '1' } }));
      return { to: mail.to, file, refused: [], deferred: [] };
    });
    return store.write(author, (tx) => mailer.record(tx, number, ending));
  }
}
