import { CommandHandler, type ICommandHandler, type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import { Ask, EventStore, type Transaction, Write } from '#platform/event-store';
import { reasonSchema, Refusal, strict } from '#core';
import { pageSchema, query, ROLES, type Terminal, write } from '#platform/operations';
import { tableOrNone } from '#platform/terminal';
import { ACCESS_STREAM, actorSchema } from './token.js';
import {
  hasAdministrator,
  invite,
  keyOf,
  readUser,
  selectUsers,
  SessionsRevoked,
  type User,
  UserAdded,
  UserChanged,
  UserInvited,
  userSchema,
} from './user.js';

const roles = z.array(z.enum(ROLES)).min(1, 'Give at least one role.').max(ROLES.length);

export const userInput = strict({ name: actorSchema.describe('For OpenID Connect, the e-mail address'), roles });
export const userChange = strict({
  roles: roles.optional(),
  disabled: z.boolean().optional(),
  signOut: z.boolean().optional().describe("End the user's sessions"),
  invite: z.boolean().optional().describe('Make a new link that sets the password'),
  reason: reasonSchema.optional(),
});

export const invitedSchema = userSchema.extend({
  invitation: z.string().optional().describe('Shown once. The link is /welcome#INVITATION'),
});
export type Invited = z.output<typeof invitedSchema>;

export async function addUser(tx: Transaction, { name, roles }: z.output<typeof userInput>): Promise<void> {
  const added = await tx.sql.run('INSERT INTO users (key, name, roles) VALUES ($1, $2, $3) ON CONFLICT DO NOTHING', [
    keyOf(name),
    name,
    roles,
  ]);
  if (!added)
    throw new Refusal('invalid-input', 'name: There is such a user already. Change that one, or give another name.');
  await tx.append([UserAdded.of(ACCESS_STREAM, { name, roles })]);
}

export class AddUser extends Write<z.output<typeof userInput>, Invited> {}

@CommandHandler(AddUser)
export class AddUserHandler implements ICommandHandler<AddUser> {
  constructor(private readonly store: EventStore) {}

  execute({ input, author }: AddUser): Promise<Invited> {
    // An answer that was kept for an idempotency key would hold the secret.
    return this.store.write({ ...author, idempotency: undefined }, async (tx) => {
      await tx.exclusive();
      await addUser(tx, input);
      return { ...(await readUser(tx.sql, input.name)), invitation: await invite(tx.sql, input.name) };
    });
  }
}

export class ChangeUser extends Write<z.output<typeof userChange> & { name: string }, Invited> {}

@CommandHandler(ChangeUser)
export class ChangeUserHandler implements ICommandHandler<ChangeUser> {
  constructor(private readonly store: EventStore) {}

  execute({ input, author }: ChangeUser): Promise<Invited> {
    return this.store.write({ ...author, idempotency: undefined }, async (tx) => {
      await tx.exclusive();
      const { sql } = tx;
      const before = await readUser(sql, input.name);
      const wasAdministered = await hasAdministrator(sql);
      const { name } = before;
      const { roles = before.roles, disabled = before.disabled, reason } = input;
      if (disabled !== before.disabled || roles.join() !== before.roles.join()) {
        await sql.run('UPDATE users SET roles = $2, disabled = $3 WHERE key = $1', [keyOf(name), roles, disabled]);
        await tx.append([UserChanged.of(ACCESS_STREAM, { name, roles, disabled }, { reason })]);
      }
      if (wasAdministered && !(await hasAdministrator(sql)))
        throw new Refusal('invalid-input', `${name} is the last administrator. Make another first.`);
      if ((input.signOut || disabled) && (await sql.run('DELETE FROM sessions WHERE key = $1', [keyOf(name)]))) {
        await tx.append([SessionsRevoked.of(ACCESS_STREAM, { name }, { reason })]);
      }
      if (disabled) await sql.run('DELETE FROM invitations WHERE key = $1', [keyOf(name)]);
      if (!input.invite) return readUser(sql, name);
      if (disabled) throw new Refusal('invalid-input', `${name} is disabled. Enable the user first.`);
      await tx.append([UserInvited.of(ACCESS_STREAM, { name }, { reason })]);
      return { ...(await readUser(sql, name)), invitation: await invite(sql, name) };
    });
  }
}

export class ListUsers extends Ask<object, User[]> {}

@QueryHandler(ListUsers)
export class ListUsersHandler implements IQueryHandler<ListUsers> {
  constructor(private readonly store: EventStore) {}

  execute(): Promise<User[]> {
    return this.store.database.session((sql) => selectUsers(sql));
  }
}

function printUser({ name, roles, disabled, invitation }: Invited, terminal: Terminal): string[] {
  const state = `${name} is ${disabled ? 'disabled' : roles.join(', ')}.`;
  if (!invitation) return [state];
  return [state, 'This link sets the password, once:', `  ${terminal.consoleUrl}/welcome#${invitation}`];
}

function printUsers(users: User[]): string[] {
  return tableOrNone(
    ['Name', 'Roles', 'Sessions#', ''],
    users.map(({ name, roles, sessions, disabled }) => [name, roles.join(', '), sessions, disabled ? 'disabled' : '']),
  );
}

const LINK = {
  about: 'Send {name} this link, which sets the password within three days.',
  text: '{origin}/welcome#{invitation}',
};
const WITH_TOKENS = 'This goes for {name}, and for tokens of that owner.';

export const userOperations = [
  write({
    name: 'addUser',
    summary: 'Add a user, and show the link that sets the password',
    route: 'POST /v1/users',
    role: 'administrator',
    input: userInput,
    fields: {
      roles: {
        flag: 'role',
        value: 'role',
        required: false,
        help: 'viewer (the default), analyst, approver, finance or administrator',
      },
    },
    result: invitedSchema,
    request: (input, author) => new AddUser(input, author),
    cli: {
      usage: 'user add <name>',
      examples: ['ana@example.com --role analyst'],
      read: (terminal) => ({ roles: terminal.take('roles') ?? ['viewer'] }),
      print: printUser,
    },
    console: { on: 'users', label: 'Add a user', primary: true, prefilled: true, secret: LINK },
  }),
  query({
    name: 'listUsers',
    summary: 'Users',
    route: 'GET /v1/users',
    role: 'administrator',
    result: pageSchema(userSchema),
    request: (input) => new ListUsers(input),
    cli: { usage: 'user list', summary: 'List them', print: printUsers },
  }),
  write({
    name: 'changeUser',
    summary: "Change a user's roles, disable the user, end the sessions or make a new link",
    route: 'POST /v1/users/:name',
    role: 'administrator',
    params: { name: actorSchema },
    input: userChange,
    fields: { roles: { flag: 'role', value: 'role', help: 'The roles from now on' } },
    result: invitedSchema,
    request: (input, author) => new ChangeUser(input, author),
    cli: {
      usage: 'user change <name>',
      summary: 'Change what one may do',
      examples: ['ana@example.com --invite'],
      omit: ['disabled'],
      flags: {
        disable: { kind: 'switch', help: "End the user's sessions, and let neither the user nor their tokens in" },
        enable: { kind: 'switch', help: 'Undo --disable' },
      },
      read: (terminal) => {
        const disable = terminal.take<boolean>('disable');
        const enable = terminal.take<boolean>('enable');
        if (disable) return { disabled: true };
        return enable ? { disabled: false } : {};
      },
      print: printUser,
    },
    console: [
      { on: 'user', label: 'Roles', about: 'What {name} may do.', ask: ['roles'], prefilled: true },
      {
        on: 'user',
        label: 'New link',
        about: 'Lets {name} set a new password.',
        ask: [],
        fixed: { invite: true },
        secret: LINK,
      },
      { on: 'user', label: 'End sessions', about: 'Signs {name} out everywhere.', ask: [], fixed: { signOut: true } },
      {
        on: 'user',
        label: 'Disable',
        about: WITH_TOKENS,
        when: { disabled: false },
        ask: [],
        fixed: { disabled: true },
      },
      {
        on: 'user',
        label: 'Enable',
        about: WITH_TOKENS,
        when: { disabled: true },
        ask: [],
        fixed: { disabled: false },
      },
    ],
  }),
];
