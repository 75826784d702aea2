import { applyDecorators, Get, HttpCode, Post, SetMetadata } from '@nestjs/common';
import { ApiBearerAuth, ApiExtension, ApiHeader, ApiOperation, ApiQuery, ApiResponse } from '@nestjs/swagger';
import type { Request } from 'express';
import { z } from 'zod';
import type { Principal, Role } from '#oversight/access';
import { type Author, sha256 } from '#platform/event-store';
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

function whoMay(role: Rule['role']): string {
  if (role === 'anyone') return 'Needs no sign-in.';
  return role === 'viewer' ? 'Open to every role.' : `Needs the role ${role}.`;
}

export function described({ role, summary, returns, status = 200 }: Rule): MethodDecorator[] {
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
    ApiOperation({ summary, description: whoMay(role) }),
    ApiExtension('x-role', role),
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

/** What every write takes besides its input. */
export const WRITING = [
  ApiHeader({
    name: 'Idempotency-Key',
    required: false,
    description: 'The same key and request again give the first answer, and write nothing',
  }),
  ApiQuery({ name: 'dryRun', required: false, type: Boolean, description: 'Answer as usual, and change nothing' }),
];

const writing = { dryRun: flagSchema.optional(), 'Idempotency-Key': line(200).optional() };

/** Who sends a write. A mistyped dryRun in `query` is refused, not ignored. `content` is the body, or its hashes. */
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
