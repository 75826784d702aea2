import { type CanActivate, type ExecutionContext, Injectable } from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import { IdentifyToken, type Role } from '#access';
import { Ledger } from '#ledger';
import { Refusal } from '#refusal';
import { ROLE, type SignedRequest } from './route.js';

/** A route with no rule is denied. */
@Injectable()
export class TokenGuard implements CanActivate {
  constructor(
    private readonly ledger: Ledger,
    private readonly reflector: Reflector,
  ) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    const role = this.reflector.get<Role | 'anyone' | undefined>(ROLE, context.getHandler());
    if (role === 'anyone') return true;
    const request = context.switchToHttp().getRequest<SignedRequest>();
    const secret = /^Bearer +(\S{1,200})$/i.exec(request.get('Authorization') ?? '')?.[1];
    const token = secret && (await this.ledger.ask(new IdentifyToken({ secret })));
    if (!token)
      throw new Refusal(
        'unauthorized',
        'Send a valid token as "Authorization: Bearer TOKEN". Make one with retro token create.',
      );
    const allowed = role && (role === 'viewer' || token.roles.includes(role) || token.roles.includes('administrator'));
    if (!allowed)
      throw new Refusal(
        'forbidden',
        `This needs the role ${role}. Make a token with retro token create --role ${role}.`,
      );
    request.token = token;
    return true;
  }
}
