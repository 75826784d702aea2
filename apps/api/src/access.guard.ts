import { type CanActivate, type ExecutionContext, Injectable } from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import type { Request } from 'express';
import { IdentifyToken, type Principal, type Role } from '#oversight/access';
import { Ledger } from '#ledger';
import { Refusal } from '#core';
import { Cookies } from './cookies.js';
import { ROLE, type SignedRequest } from './route.js';

/** Browsers say where a request comes from, and a page cannot make them lie. Other clients have no cookies to abuse. */
function isCrossSite(request: Request): boolean {
  const site = request.get('Sec-Fetch-Site');
  const origin = request.get('Origin');
  if (site !== undefined) return site !== 'same-origin' && site !== 'none';
  return origin !== undefined && !(URL.canParse(origin) && new URL(origin).host === request.get('Host'));
}

/** The same rules for users and tokens. A route with no rule is denied. */
@Injectable()
export class AccessGuard implements CanActivate {
  constructor(
    private readonly ledger: Ledger,
    private readonly reflector: Reflector,
    private readonly cookies: Cookies,
  ) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    const role = this.reflector.get<Role | 'anyone' | undefined>(ROLE, context.getHandler());
    const request = context.switchToHttp().getRequest<SignedRequest>();
    const token = /^Bearer +(\S{1,200})$/i.exec(request.get('Authorization') ?? '')?.[1];
    const restsOnCookies = !token || role === 'anyone';
    const writes = !['GET', 'HEAD'].includes(request.method);
    if (restsOnCookies && writes && isCrossSite(request)) {
      throw new Refusal('forbidden', 'The request comes from another site. Use the console, or send a token.');
    }
    if (role === 'anyone') return true;
    const principal = await this.identify(request, token);
    if (!principal)
      throw new Refusal(
        'unauthorized',
        'Sign in, or send a valid token as "Authorization: Bearer TOKEN". Make one with retro token create.',
      );
    const allowed =
      role && (role === 'viewer' || principal.roles.includes(role) || principal.roles.includes('administrator'));
    if (!allowed) throw new Refusal('forbidden', `This needs the role ${role}. Ask an administrator for it.`);
    request.principal = principal;
    return true;
  }

  private async identify(request: Request, secret: string | undefined): Promise<Principal | undefined> {
    if (secret === undefined) {
      const session = this.cookies.read(request, 'session');
      return session === undefined ? undefined : this.ledger.sessions.identify(session);
    }
    const token = await this.ledger.ask(new IdentifyToken({ secret }));
    if (!token) return undefined;
    return { name: token.owner, roles: token.roles };
  }
}
