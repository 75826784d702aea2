import { parse } from 'cookie';
import type { CookieOptions, Request, Response } from 'express';
import { SESSION_HOURS } from '#oversight/access';

const MINUTES = { session: 60 * SESSION_HOURS, login: 10 };
type Name = keyof typeof MINUTES;

export class Cookies {
  private readonly options: CookieOptions;
  private readonly prefix: string;

  constructor(publicUrl: string | undefined) {
    const secure = publicUrl?.startsWith('https:') === true;
    // Lax, so that they come along when an identity provider sends the browser back.
    this.options = { httpOnly: true, sameSite: 'lax', secure, path: '/' };
    this.prefix = secure ? '__Host-retro_' : 'retro_';
  }

  read(request: Request, name: Name): string | undefined {
    return parse(request.get('Cookie') ?? '')[this.prefix + name];
  }

  set(response: Response, name: Name, value: string): void {
    response.cookie(this.prefix + name, value, { ...this.options, maxAge: 60_000 * MINUTES[name] });
  }

  clear(response: Response, name: Name): void {
    response.clearCookie(this.prefix + name, this.options);
  }
}
