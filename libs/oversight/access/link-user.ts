import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import { flagSchema, line, reasonSchema, Refusal, strict } from '#core';
import { EventStore, Write } from '#platform/event-store';
import { write } from '#platform/operations';
import { ACCESS_STREAM, actorSchema } from './token.js';
import { IdentityLinked, identityOf, IdentityUnlinked, keyOf, readUser, type User, userSchema } from './user.js';

const linkInput = strict({
  issuer: line(2000).optional().describe("The provider's issuer, exactly as its tokens have it"),
  subject: line(255)
    .optional()
    .describe("The person's id there. The server's log has both after a sign-in that was refused"),
  withdraw: flagSchema.optional().describe("Remove the link, and end the user's sessions"),
  reason: reasonSchema.optional(),
}).refine(
  ({ issuer, subject, withdraw }) => [issuer, subject].every((part) => (part === undefined) === (withdraw === true)),
  'Give --issuer and --subject, or --withdraw.',
);

/** For a provider that vouches for no e-mail address. */
export class LinkUser extends Write<z.output<typeof linkInput> & { name: string }, User> {}

@CommandHandler(LinkUser)
export class LinkUserHandler implements ICommandHandler<LinkUser> {
  constructor(private readonly store: EventStore) {}

  execute({ input: { issuer, subject, reason, ...input }, author }: LinkUser): Promise<User> {
    return this.store.write(author, async (tx) => {
      await tx.exclusive();
      const { sql } = tx;
      const { name } = await readUser(sql, input.name);
      const identity = issuer === undefined ? null : identityOf(issuer, subject!);
      const other = await sql.first<{ name: string }>('SELECT name FROM users WHERE subject = $1 AND key <> $2', [
        identity,
        keyOf(name),
      ]);
      if (other) throw new Refusal('invalid-input', `subject: It is linked to ${other.name}. Remove that link first.`);
      const change = 'UPDATE users SET subject = $2 WHERE key = $1 AND subject IS DISTINCT FROM $2';
      if (await sql.run(change, [keyOf(name), identity])) {
        // Whoever signed in under the old link must not stay.
        await sql.run('DELETE FROM sessions WHERE key = $1', [keyOf(name)]);
        await tx.append([
          issuer === undefined
            ? IdentityUnlinked.of(ACCESS_STREAM, { name }, { reason })
            : IdentityLinked.of(ACCESS_STREAM, { name, issuer }, { reason }),
        ]);
      }
      return readUser(sql, name);
    });
  }
}

export const linkOperations = [
  write({
    name: 'linkUser',
    summary: "Link an identity provider's subject to a user, or remove the link",
    route: 'POST /v1/users/:name/link',
    role: 'administrator',
    params: { name: actorSchema },
    input: linkInput,
    result: userSchema,
    request: (input, author) => new LinkUser(input, author),
    cli: {
      usage: 'user link <name>',
      examples: ['ana --issuer https://id.example.com --subject 00u1a2b3', 'ana --withdraw'],
      print: ({ name, linked }) => [`${name} is ${linked ? '' : 'not '}linked to a provider's subject.`],
    },
    console: [
      {
        on: 'user',
        label: 'Link',
        about: "Lets a provider's subject sign in as {name}, and ends that user's sessions.",
        when: { linked: false },
        ask: ['issuer', 'subject', 'reason'],
        insist: ['issuer', 'subject'],
      },
      {
        on: 'user',
        label: 'Unlink',
        about: 'It ends the sessions of {name}.',
        when: { linked: true },
        ask: ['reason'],
        fixed: { withdraw: true },
      },
    ],
  }),
];
