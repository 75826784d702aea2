import { Body, Controller, Req, Res } from '@nestjs/common';
import type { Response } from 'express';
import { z } from 'zod';
import { passwordChange, type Principal, userSchema } from '#oversight/access';
import { Ledger } from '#ledger';
import { Cookies } from '../cookies.js';
import { Calculates, Reads, type SignedRequest } from '../route.js';

/** About the session of whoever asks, which only this door knows. */
@Controller('v1')
export class MeRoutes {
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
}
