import { randomBytes } from 'node:crypto';
import { z } from 'zod';
import type { Sql } from '#platform/database';
import { EventType, sha256 } from '#platform/event-store';
import { quote, Refusal } from '#core';
import { type Role, ROLES } from '#platform/operations';

export const SESSION_HOURS = 12;
const IDLE_MINUTES = 60;
export const INVITATION_HOURS = 72;

/** SQL for a row of `sessions` that has not run out. */
export const LIVE = `began_at > now() - interval '${SESSION_HOURS} hours' AND seen_at > now() - interval '${IDLE_MINUTES} minutes'`;

export const userSchema = z.object({
  name: z.string(),
  roles: z.array(z.enum(ROLES)),
  disabled: z.boolean(),
  hasPassword: z.boolean(),
  linked: z.boolean().describe("Whether an identity provider's subject signs in as this user"),
  sessions: z.number().describe('How many are open'),
});
export type User = z.output<typeof userSchema>;

/** Two spellings of a name are one person, as the rule of a second approver takes them to be. */
export const keyOf = (name: string): string => name.toLowerCase();

export const identityOf = (issuer: string, subject: string): string => JSON.stringify([issuer, subject]);

export const newSecret = (): string => randomBytes(32).toString('base64url');

/** Users are kept outside the log, with their secrets. The log has who changed their access. */
export function selectUsers(sql: Sql, name?: string): Promise<User[]> {
  return sql.rows<User>(
    `SELECT name, roles, disabled, password IS NOT NULL AS "hasPassword", subject IS NOT NULL AS linked,
            (SELECT count(*) FROM sessions s WHERE s.key = u.key AND ${LIVE}) AS sessions
     FROM users u WHERE key = coalesce($1, key) ORDER BY key`,
    [name === undefined ? undefined : keyOf(name)],
  );
}

export async function readUser(sql: Sql, name: string): Promise<User> {
  const [user] = await selectUsers(sql, name);
  if (!user) throw new Refusal('not-found', `There is no user ${quote(name)}. List them with retro user list.`);
  return user;
}

export async function hasAdministrator(sql: Sql): Promise<boolean> {
  return (await sql.first("SELECT 1 FROM users WHERE 'administrator' = ANY(roles) AND NOT disabled")) !== undefined;
}

/** A secret that sets a user's password once, or with no user makes the first administrator. It ends any earlier one. */
export async function invite(sql: Sql, name?: string): Promise<string> {
  const secret = newSecret();
  const key = name === undefined ? undefined : keyOf(name);
  await sql.run('DELETE FROM invitations WHERE key IS NOT DISTINCT FROM $1 OR expires_at < now()', [key]);
  await sql.run(`INSERT INTO invitations VALUES ($1, $2, now() + interval '${INVITATION_HOURS} hours')`, [
    sha256(secret),
    key,
  ]);
  return secret;
}

type Named = { name: string };
export const UserAdded = new EventType<Named & { roles: Role[] }>('UserAdded', {
  describe: ({ name, roles }) => `User ${name}, as ${roles.join(', ')}`,
});
export const UserChanged = new EventType<Named & { roles: Role[]; disabled: boolean }>('UserChanged', {
  describe: ({ name, roles, disabled }) => `User ${name} is ${disabled ? 'disabled' : roles.join(', ')}`,
});
export const UserInvited = new EventType<Named>('UserInvited', {
  describe: ({ name }) => `A link for ${name} to set a password`,
});
export const PasswordSet = new EventType<Named>('PasswordSet', { describe: ({ name }) => `The password of ${name}` });
export const SessionsRevoked = new EventType<Named>('SessionsRevoked', {
  describe: ({ name }) => `The sessions of ${name}`,
});
export const IdentityLinked = new EventType<Named & { issuer: string }>('IdentityLinked', {
  describe: ({ name, issuer }) => `${name} signs in through ${issuer}`,
});
export const IdentityUnlinked = new EventType<Named>('IdentityUnlinked', {
  describe: ({ name }) => `${name} is no longer tied to a provider's subject`,
});
export const USER_EVENTS: EventType[] = [
  UserAdded,
  UserChanged,
  UserInvited,
  PasswordSet,
  SessionsRevoked,
  IdentityLinked,
  IdentityUnlinked,
];
