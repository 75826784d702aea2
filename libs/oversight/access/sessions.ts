import { Injectable } from '@nestjs/common';
import { z } from 'zod';
import type { Sql } from '#platform/database';
import { EventStore, sha256 } from '#platform/event-store';
import { Refusal, strict } from '#core';
import type { Role } from '#platform/operations';
import { addUser } from './manage-users.js';
import { hashPassword, isPassword, passwordSchema } from './password.js';
import { ACCESS_STREAM, actorSchema } from './token.js';
import { hasAdministrator, IdentityLinked, identityOf, invite, keyOf, LIVE, newSecret, PasswordSet } from './user.js';

const FREE_ATTEMPTS = 5;

export const signInInput = strict({ name: actorSchema, password: z.string().max(1000) });
export const welcomeInput = strict({
  invitation: z.string().max(200),
  name: actorSchema.optional().describe('For the first administrator'),
  password: passwordSchema,
});
export const passwordChange = strict({ current: z.string().max(1000), password: passwordSchema });

export interface Principal {
  name: string;
  roles: Role[];
}

async function begin(sql: Sql, name: string): Promise<string> {
  const secret = newSecret();
  await sql.run(`DELETE FROM sessions WHERE NOT (${LIVE})`);
  await sql.run('INSERT INTO sessions (hash, key) VALUES ($1, $2)', [sha256(secret), keyOf(name)]);
  return secret;
}

const deadLink = (): Refusal =>
  new Refusal('forbidden', 'This link was used already, or has run out. Ask an administrator for a new one.');

/** The ways in and out of the console. Each way in returns the secret of a new session. */
@Injectable()
export class Sessions {
  constructor(private readonly store: EventStore) {}

  /** The secret of a set-up link, while there is no administrator. */
  setUp(): Promise<string | undefined> {
    return this.store.database.transaction(async (sql) => ((await hasAdministrator(sql)) ? undefined : invite(sql)));
  }

  async signIn({ name, password }: z.output<typeof signInInput>): Promise<string> {
    const checked = await this.check(name, password);
    const wrong = new Refusal('unauthorized', 'The name or the password is wrong.');
    if (!checked) throw wrong;
    return this.store.database.transaction(async (sql) => {
      // The password may have been changed while it was being checked.
      const same = await sql.first('SELECT 1 FROM users WHERE key = $1 AND password = $2 FOR SHARE', [
        keyOf(name),
        checked,
      ]);
      if (!same) throw wrong;
      return begin(sql, name);
    });
  }

  /** Whom a link is for. The first administrator has no name yet. */
  async invited(invitation: string): Promise<{ name?: string }> {
    const query = 'SELECT name FROM invitations LEFT JOIN users USING (key) WHERE hash = $1 AND expires_at > now()';
    const found = await this.store.database.session((sql) =>
      sql.first<{ name: string | null }>(query, [sha256(invitation)]),
    );
    if (!found) throw deadLink();
    return { name: found.name ?? undefined };
  }

  async welcome({ invitation, password, ...chosen }: z.output<typeof welcomeInput>): Promise<string> {
    const invited = await this.invited(invitation);
    const name = invited.name ?? chosen.name;
    if (name === undefined) throw new Refusal('invalid-input', 'name: It is missing. Give it a value.');
    const hash = await hashPassword(password);
    return this.store.write({ actor: name }, async (tx) => {
      await tx.exclusive();
      if (!(await tx.sql.run('DELETE FROM invitations WHERE hash = $1', [sha256(invitation)]))) throw deadLink();
      if (invited.name === undefined) {
        if (await hasAdministrator(tx.sql)) throw deadLink();
        await addUser(tx, { name, roles: ['administrator'] });
      }
      await tx.append([PasswordSet.of(ACCESS_STREAM, { name })]);
      return setPassword(tx.sql, name, hash);
    });
  }

  async changePassword(name: string, { current, password }: z.output<typeof passwordChange>): Promise<string> {
    if (!(await this.check(name, current))) throw new Refusal('invalid-input', 'current: That is not your password.');
    const hash = await hashPassword(password);
    return this.store.write({ actor: name }, async (tx) => {
      await tx.append([PasswordSet.of(ACCESS_STREAM, { name })]);
      return setPassword(tx.sql, name, hash);
    });
  }

  /** A verified address finds its user once. After that only the provider's subject does, as addresses change hands. */
  signInBy({ issuer, subject, email }: { issuer: string; subject: string; email?: string }): Promise<string> {
    const id = identityOf(issuer, subject);
    return this.store.write({ actor: email?.slice(0, 200) ?? issuer }, async (tx) => {
      const query =
        'SELECT name, subject FROM users WHERE NOT disabled AND (subject = $1 OR (key = $2 AND subject IS NULL)) ORDER BY subject LIMIT 1 FOR UPDATE';
      await tx.exclusive();
      const key = email === undefined ? undefined : keyOf(email);
      const user = await tx.sql.first<{ name: string; subject: string | null }>(query, [id, key]);
      if (!user) {
        const why =
          email === undefined
            ? 'The provider gave no verified e-mail address'
            : 'No user has that verified e-mail address as a name';
        throw new Refusal(
          'forbidden',
          `${why}. An administrator can link the issuer ${issuer} and the subject ${subject} to a user.`,
        );
      }
      if (!user.subject) {
        await tx.sql.run('UPDATE users SET subject = $2 WHERE key = $1', [keyOf(user.name), id]);
        await tx.append([IdentityLinked.of(ACCESS_STREAM, { name: user.name, issuer })]);
      }
      return begin(tx.sql, user.name);
    });
  }

  identify(secret: string): Promise<Principal | undefined> {
    const query = `UPDATE sessions s SET seen_at = now() FROM users u WHERE hash = $1 AND u.key = s.key AND NOT disabled AND ${LIVE} RETURNING name, roles`;
    return this.store.database.session((sql) => sql.first<Principal>(query, [sha256(secret)]));
  }

  async signOut(secret: string): Promise<void> {
    await this.store.database.session((sql) => sql.run('DELETE FROM sessions WHERE hash = $1', [sha256(secret)]));
  }

  /** The stored hash, if the password is right. An attempt is counted first, so that many at once gain nothing. */
  private async check(name: string, password: string): Promise<string | undefined> {
    const { database } = this.store;
    const key = keyOf(name);
    const stored = await database.session(async (sql) => {
      await sql.run("DELETE FROM sign_in_attempts WHERE last_at < now() - interval '1 day'");
      const allowed = await sql.run(
        `INSERT INTO sign_in_attempts AS a VALUES ($1, 1, now()) ON CONFLICT (key) DO UPDATE SET count = a.count + 1, last_at = now()
         WHERE a.count < $2 OR a.last_at < now() - least(30 * 2 ^ least(a.count - $2, 5), 900) * interval '1 second'`,
        [sha256(key), FREE_ATTEMPTS],
      );
      if (!allowed)
        throw new Refusal('too-many-requests', 'There have been too many attempts for that name. Wait a few minutes.');
      return (
        await sql.first<{ password: string | null }>('SELECT password FROM users WHERE key = $1 AND NOT disabled', [
          key,
        ])
      )?.password;
    });
    if (!(await isPassword(password, stored))) return undefined;
    await database.session((sql) => sql.run('DELETE FROM sign_in_attempts WHERE key = $1', [sha256(key)]));
    return stored!;
  }
}

/** A new password ends every other session. */
async function setPassword(sql: Sql, name: string, hash: string): Promise<string> {
  await sql.run('UPDATE users SET password = $2 WHERE key = $1', [keyOf(name), hash]);
  await sql.run('DELETE FROM sessions WHERE key = $1', [keyOf(name)]);
  await sql.run('DELETE FROM sign_in_attempts WHERE key = $1', [sha256(keyOf(name))]);
  return begin(sql, name);
}
