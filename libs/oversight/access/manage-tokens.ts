import { randomBytes } from 'node:crypto';
import { CommandHandler, type ICommandHandler, type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import { Ask, EventStore, sha256, Write } from '#platform/event-store';
import { line, quote, reasonSchema, Refusal, strict } from '#core';
import { pageSchema, query, ROLES, write } from '#platform/operations';
import { tableOrNone } from '#platform/terminal';
import {
  ACCESS_STREAM,
  actorSchema,
  showToken,
  Token,
  TokenIssued,
  TokenRevoked,
  tokenSchema,
  type TokenView,
} from './token.js';
import { keyOf } from './user.js';

export const tokenInput = strict({ owner: actorSchema, roles: z.array(z.enum(ROLES)).min(1).default(['analyst']) });

/** The result is the only place where the secret ever stands. */
export class IssueToken extends Write<z.output<typeof tokenInput>, TokenView & { token: string }> {}

@CommandHandler(IssueToken)
export class IssueTokenHandler implements ICommandHandler<IssueToken> {
  constructor(private readonly store: EventStore) {}

  execute({ input: { owner, roles }, author }: IssueToken): Promise<TokenView & { token: string }> {
    return this.store.write(author, async (tx) => {
      const id = randomBytes(6).toString('hex');
      const secret = `retro_${randomBytes(32).toString('base64url')}`;
      const token: Token = { id, hash: sha256(secret), owner, roles, issuedAt: new Date(), revoked: false };
      await tx.sql.orm.insert(Token, token);
      await tx.append([TokenIssued.of(ACCESS_STREAM, { id, owner, roles })]);
      return { ...showToken(token), token: secret };
    });
  }
}

export class RevokeToken extends Write<{ id: string; reason?: string }, TokenView> {}

@CommandHandler(RevokeToken)
export class RevokeTokenHandler implements ICommandHandler<RevokeToken> {
  constructor(private readonly store: EventStore) {}

  execute({ input: { id, reason }, author }: RevokeToken): Promise<TokenView> {
    return this.store.write(author, async (tx) => {
      const token = await tx.sql.orm.findOneBy(Token, [{ id }, { hash: sha256(id) }]);
      if (!token)
        throw new Refusal('not-found', `There is no token ${quote(id.slice(0, 12))}. List them with retro token list.`);
      if (!token.revoked)
        await tx.append([TokenRevoked.of(ACCESS_STREAM, { id: token.id, owner: token.owner }, { reason })]);
      await tx.sql.orm.update(Token, token.id, { revoked: true });
      return showToken({ ...token, revoked: true });
    });
  }
}

export class ListTokens extends Ask<object, TokenView[]> {}

@QueryHandler(ListTokens)
export class ListTokensHandler implements IQueryHandler<ListTokens> {
  constructor(private readonly store: EventStore) {}

  async execute(): Promise<TokenView[]> {
    return (await this.store.database.session(({ orm }) => orm.find(Token, { order: { issuedAt: 'ASC' } }))).map(
      showToken,
    );
  }
}

export class IdentifyToken extends Ask<{ secret: string }, TokenView | undefined> {}

@QueryHandler(IdentifyToken)
export class IdentifyTokenHandler implements IQueryHandler<IdentifyToken> {
  constructor(private readonly store: EventStore) {}

  execute({ input }: IdentifyToken): Promise<TokenView | undefined> {
    return this.store.database.session(async (sql) => {
      const token = await sql.orm.findOneBy(Token, { hash: sha256(input.secret), revoked: false });
      if (!token) return undefined;
      // Someone who has left must not stay in by a token.
      const barred = await sql.first('SELECT 1 FROM users WHERE key = $1 AND disabled', [keyOf(token.owner)]);
      return barred ? undefined : showToken(token);
    });
  }
}

function printTokens(tokens: TokenView[]): string[] {
  return tableOrNone(
    ['Id', 'Owner', 'Roles', 'Issued', 'Status'],
    tokens.map(({ id, owner, roles, issuedAt, revoked }) => [
      id,
      owner,
      roles.join(', '),
      issuedAt,
      revoked ? 'revoked' : 'valid',
    ]),
  );
}

export const tokenOperations = [
  write({
    name: 'issueToken',
    summary: 'Make a token; its owner is the actor of what it records',
    route: 'POST /v1/tokens',
    role: 'administrator',
    input: tokenInput,
    fields: {
      owner: { hint: 'It stands on all that the token records' },
      roles: { flag: 'role', value: 'role', help: 'viewer, analyst (the default), approver, finance or administrator' },
    },
    result: tokenSchema.extend({ token: z.string() }),
    // An answer that was kept for an idempotency key would hold the secret.
    request: (input, author) => new IssueToken(input, { ...author, idempotency: undefined }),
    cli: {
      usage: 'token create <owner>',
      examples: ['ana', 'billing --role finance --role approver'],
      notes: ({ id, owner, roles }) => [
        `Token ${id} for ${owner}, as ${roles.join(', ')}. It is shown only this once.`,
      ],
      print: ({ token }) => [token],
    },
    console: {
      on: 'tokens',
      label: 'Make a token',
      prefilled: true,
      secret: { about: 'Keep this token safe.', text: '{token}' },
    },
  }),
  query({
    name: 'listTokens',
    summary: 'List API tokens, without their secrets',
    route: 'GET /v1/tokens',
    role: 'administrator',
    result: pageSchema(tokenSchema),
    request: (input) => new ListTokens(input),
    cli: { usage: 'token list', print: printTokens },
  }),
  write({
    name: 'revokeToken',
    summary: 'End a token at once',
    route: 'POST /v1/tokens/:id/revoke',
    role: 'administrator',
    params: { id: line(200) },
    // Not strict: a stray field must never keep a token alive.
    input: z.object({ reason: reasonSchema.optional() }),
    result: tokenSchema,
    request: (input, author) => new RevokeToken(input, author),
    cli: { usage: 'token revoke <id>', print: ({ id, owner }) => [`Token ${id} of ${owner} is revoked.`] },
    console: { on: 'token', label: 'Revoke', about: 'Ends token {id} at once.', when: { revoked: false } },
  }),
];
