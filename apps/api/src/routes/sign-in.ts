import { Body, Controller, Get, Inject, Post, Req, Res } from '@nestjs/common';
import type { Request, Response } from 'express';
import { z } from 'zod';
import { signInInput, welcomeInput } from '#oversight/access';
import { Ledger } from '#ledger';
import { messageOf, Refusal } from '#core';
import { Cookies } from '../cookies.js';
import { OpenId } from '../openid.js';
import { LOG, type Log } from '../options.js';
import { Open } from '../route.js';

const invitationInput = welcomeInput.pick({ invitation: true });
const done = z.object({});

@Controller('auth')
export class SignInRoutes {
  constructor(
    private readonly ledger: Ledger,
    private readonly cookies: Cookies,
    private readonly openId: OpenId,
    @Inject(LOG) private readonly log: Log,
  ) {}

  @Open(Get('methods'), 'The ways to sign in', z.object({ openId: z.boolean() }))
  methods(): object {
    return { openId: this.openId.options !== undefined };
  }

  @Open(Post('sign-in'), 'Begin a session, which a cookie holds', done)
  async signIn(
    @Body({ schema: signInInput }) input: z.output<typeof signInInput>,
    @Res({ passthrough: true }) response: Response,
  ): Promise<object> {
    this.cookies.set(response, 'session', await this.ledger.sessions.signIn(input));
    return {};
  }

  @Open(Post('sign-out'), 'End the session', done)
  async signOut(@Req() request: Request, @Res({ passthrough: true }) response: Response): Promise<object> {
    await this.ledger.sessions.signOut(this.cookies.read(request, 'session') ?? '');
    this.cookies.clear(response, 'session');
    return {};
  }

  @Open(
    Post('invitation'),
    'Whom a one-time link is for. The first administrator has no name yet',
    z.object({ name: z.string().optional() }),
  )
  invitation(@Body({ schema: invitationInput }) input: z.output<typeof invitationInput>): Promise<object> {
    return this.ledger.sessions.invited(input.invitation);
  }

  @Open(Post('welcome'), 'Set a password by a one-time link, and begin a session', done)
  async welcome(
    @Body({ schema: welcomeInput }) input: z.output<typeof welcomeInput>,
    @Res({ passthrough: true }) response: Response,
  ): Promise<object> {
    this.cookies.set(response, 'session', await this.ledger.sessions.welcome(input));
    return {};
  }

  @Open(Get('openid'), 'Send the browser to the identity provider', ['text/html'])
  beginOpenId(@Res() response: Response): Promise<void> {
    return this.redirect(response, async () => {
      const { url, pending } = await this.openId.begin();
      this.cookies.set(response, 'login', pending);
      return url;
    });
  }

  @Open(Get('openid/callback'), 'Where the identity provider sends the browser back', ['text/html'])
  finishOpenId(@Req() request: Request, @Res() response: Response): Promise<void> {
    return this.redirect(response, async () => {
      this.cookies.clear(response, 'login');
      const identity = await this.openId.finish(request.originalUrl, this.cookies.read(request, 'login') ?? '');
      this.cookies.set(response, 'session', await this.ledger.sessions.signInBy(identity));
      return '/';
    });
  }

  private async redirect(response: Response, where: () => Promise<string>): Promise<void> {
    if (!this.openId.options) throw new Refusal('not-found', 'OpenID Connect is not set up. Set RETRO_OIDC_ISSUER.');
    const url = await where().catch((error: unknown) => {
      this.log.warn({ error: messageOf(error) }, 'A sign-in by OpenID Connect failed');
      return `/?openid=${error instanceof Refusal ? 'unknown' : 'failed'}`;
    });
    response.redirect(url);
  }
}
