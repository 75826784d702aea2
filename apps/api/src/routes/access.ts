import { Body, Controller, Param, Req, Res } from '@nestjs/common';
import type { Response } from 'express';
import { z } from 'zod';
import {
  actorSchema,
  AddUser,
  ChangeUser,
  type Invited,
  invitedSchema,
  IssueToken,
  ListTokens,
  ListUsers,
  passwordChange,
  type Principal,
  RevokeToken,
  tokenInput,
  tokenSchema,
  type TokenView,
  type User,
  userChange,
  userInput,
  userSchema,
} from '#oversight/access';
import type { Author, Page } from '#platform/event-store';
import { Ledger } from '#ledger';
import { line } from '#core';
import { Cookies } from '../cookies.js';
import { By, Calculates, pageSchema, Reads, type SignedRequest, Writes } from '../route.js';

@Controller('v1')
export class AccessRoutes {
  constructor(
    private readonly ledger: Ledger,
    private readonly cookies: Cookies,
  ) {}

  @Reads('me', 'Who is asking', userSchema.pick({ name: true, roles: true }))
  me(@Req() request: SignedRequest): Principal {
    return request.principal;
  }

  @Calculates('me/password', "Change one's own password, which ends one's other sessions", z.object({}))
  async changePassword(
    @Req() request: SignedRequest,
    @Body({ schema: passwordChange }) input: z.output<typeof passwordChange>,
    @Res({ passthrough: true }) response: Response,
  ): Promise<object> {
    this.cookies.set(response, 'session', await this.ledger.sessions.changePassword(request.principal.name, input));
    return {};
  }

  @Reads('users', 'Users', pageSchema(userSchema), 'administrator')
  async listUsers(): Promise<Page<User>> {
    return { items: await this.ledger.ask(new ListUsers({})) };
  }

  @Writes('users', 'administrator', 'Add a user', invitedSchema)
  addUser(@Body({ schema: userInput }) input: z.output<typeof userInput>, @By() author: Author): Promise<Invited> {
    return this.ledger.send(new AddUser(input, author));
  }

  @Writes(
    'users/:name',
    'administrator',
    "Change a user's roles, disable the user, end the sessions or make a new link",
    invitedSchema,
  )
  changeUser(
    @Param('name', { schema: actorSchema }) name: string,
    @Body({ schema: userChange }) input: z.output<typeof userChange>,
    @By() author: Author,
  ): Promise<Invited> {
    return this.ledger.send(new ChangeUser({ ...input, name }, author));
  }

  @Reads('tokens', 'API tokens, without their secrets', pageSchema(tokenSchema), 'administrator')
  async listTokens(): Promise<Page<TokenView>> {
    return { items: await this.ledger.ask(new ListTokens({})) };
  }

  @Writes('tokens', 'administrator', 'Make a token', tokenSchema.extend({ token: z.string() }))
  issueToken(
    @Body({ schema: tokenInput }) input: z.output<typeof tokenInput>,
    @By() author: Author,
  ): Promise<TokenView> {
    // A kept answer would hold the secret.
    return this.ledger.send(new IssueToken(input, { ...author, idempotency: undefined }));
  }

  @Writes('tokens/:id/revoke', 'administrator', 'End a token', tokenSchema)
  revokeToken(@Param('id', { schema: line(200) }) id: string, @By() author: Author): Promise<TokenView> {
    return this.ledger.send(new RevokeToken({ id }, author));
  }
}
