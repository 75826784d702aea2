import {
  applyDecorators,
  createParamDecorator,
  type ExecutionContext,
  Get,
  HttpCode,
  Param,
  Post,
  SetMetadata,
} from '@nestjs/common';
import { ApiBearerAuth, ApiHeader, ApiOperation, ApiQuery, ApiResponse } from '@nestjs/swagger';
import type { Request } from 'express';
import { z } from 'zod';
import type { Principal, Role } from '#oversight/access';
import { type Author, knownAtSchema, sha256 } from '#platform/event-store';
import { identifier } from '#rules/rating';
import { flagSchema, line, parseInput, strict } from '#core';
import { problemResponse } from './problem.js';

export const ROLE = 'role';

export interface SignedRequest extends Request {
  principal: Principal;
  requestId: string;
}

/** Who may use a route, what it does, and what it returns: a schema, or the media types of a file. */
interface Rule {
  role: Role | 'anyone';
  summary: string;
  returns: z.ZodType | string[];
  status?: number;
}

function described({ role, summary, returns, status = 200 }: Rule): MethodDecorator[] {
  const body = Array.isArray(returns)
    ? {
        content: Object.fromEntries(
          returns.map((type) => [type, { schema: { type: 'string' as const, format: 'binary' } }]),
        ),
      }
    : { standardSchema: returns };
  return [
    SetMetadata(ROLE, role),
    HttpCode(status),
    ...(role === 'anyone' ? [] : [ApiBearerAuth()]),
    ApiOperation({
      summary,
      description:
        role === 'anyone' ? 'Needs no sign-in.' : role === 'viewer' ? 'Open to every role.' : `Needs the role ${role}.`,
    }),
    ApiResponse({ status, description: summary, ...body }),
    ApiResponse(problemResponse),
  ];
}

/** A route for those who are not signed in. */
export function Open(method: MethodDecorator, summary: string, returns: Rule['returns']): MethodDecorator {
  return applyDecorators(method, ...described({ role: 'anyone', summary, returns }));
}

export function Reads(path: string, summary: string, returns: Rule['returns'], role: Role = 'viewer'): MethodDecorator {
  return applyDecorators(Get(path), ...described({ role, summary, returns }));
}

/** A route for every role that takes a body, and has no dry run. */
export function Calculates(path: string, summary: string, returns: Rule['returns']): MethodDecorator {
  return applyDecorators(Post(path), ...described({ role: 'viewer', summary, returns }));
}

export function Writes(
  path: string,
  role: Role,
  summary: string,
  returns: z.ZodType,
  status?: number,
): MethodDecorator {
  return applyDecorators(
    Post(path),
    ...described({ role, summary, returns, status }),
    ApiHeader({
      name: 'Idempotency-Key',
      required: false,
      description: 'The same key and request again give the first answer, and write nothing',
    }),
    ApiQuery({ name: 'dryRun', required: false, type: Boolean, description: 'Answer as usual, and change nothing' }),
  );
}

export function pageSchema(item: z.ZodType): z.ZodType {
  return z.object({
    items: z.array(item),
    next: z.string().optional().describe('Pass it as `after` for the next page'),
  });
}

export const asKnown = strict({ knownAt: knownAtSchema });
export type AsKnown = z.output<typeof asKnown>;

export const ContractId = (): ParameterDecorator => Param('contract', { schema: identifier });

const writing = { dryRun: flagSchema.optional(), 'Idempotency-Key': line(200).optional() };

/** `content` stands for the body in the fingerprint. */
export function authorOf(request: SignedRequest, query: object, content: unknown): Author {
  const { dryRun, 'Idempotency-Key': key } = parseInput(strict(writing), {
    ...query,
    'Idempotency-Key': request.get('Idempotency-Key'),
  });
  const fingerprint = sha256(JSON.stringify([request.originalUrl, content]));
  return {
    actor: request.principal.name,
    requestId: request.requestId,
    dryRun,
    idempotency: key === undefined ? undefined : { key, fingerprint },
  };
}

/** The author of a write with a JSON body. A mistyped dryRun is refused, not ignored. */
export const By = createParamDecorator((_: unknown, context: ExecutionContext): Author => {
  const request = context.switchToHttp().getRequest<SignedRequest>();
  return authorOf(request, request.query, request.body);
});
