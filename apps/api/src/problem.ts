import { STATUS_CODES } from 'node:http';
import { type ArgumentsHost, Catch, type ExceptionFilter, HttpException } from '@nestjs/common';
import type { ApiResponseOptions, SchemaObject } from '@nestjs/swagger';
import type { Request, Response } from 'express';
import { z } from 'zod';
import { messageOf, questionSchema, Refusal } from '#core';
import type { Log } from './options.js';

const text = z.string().optional();
const problemSchema = z.object({
  type: z.string(),
  title: z.string(),
  status: z.number(),
  detail: z.string(),
  instance: z.string(),
  code: z.string().describe('Stable, for scripts'),
  faults: z.array(
    z.object({
      file: text,
      row: z.number().optional(),
      column: text,
      contract: text,
      term: text,
      message: z.string(),
      question: questionSchema.optional(),
    }),
  ),
});

export const PROBLEM = z.toJSONSchema(problemSchema, { target: 'openapi-3.0' }) as SchemaObject;

export const problemResponse: ApiResponseOptions = {
  status: 'default',
  description: 'A problem, as in RFC 9457. After a 4xx nothing was written',
  content: { 'application/problem+json': { schema: { $ref: '#/components/schemas/Problem' } } },
};

const STATUS_OF: Record<string, number> = {
  'invalid-input': 400,
  unauthorized: 401,
  forbidden: 403,
  'not-found': 404,
  'cannot-decide': 409,
  'too-large': 413,
  'too-many-requests': 429,
};

/** Express and its body parser mark a client's error with a status of their own. */
function clientStatus(error: unknown): number | undefined {
  const status = error instanceof HttpException ? error.getStatus() : (error as { status?: unknown } | null)?.status;
  return typeof status === 'number' && status >= 400 && status < 500 ? status : undefined;
}

function statusOf(error: unknown): number {
  if (error instanceof Refusal) return STATUS_OF[error.code] ?? 422;
  return clientStatus(error) ?? 500;
}

@Catch()
export class ProblemFilter implements ExceptionFilter {
  constructor(private readonly log: Log) {}

  catch(error: unknown, host: ArgumentsHost): void {
    const request = host.switchToHttp().getRequest<Request>();
    const response = host.switchToHttp().getResponse<Response>();
    const refusal = error instanceof Refusal ? error : undefined;
    const status = statusOf(error);
    if (status === 500)
      this.log.error({ requestId: response.get('X-Request-Id'), error: messageOf(error) }, 'Request failed');
    // Cutting the connection is the only way left to say that the body is not whole.
    if (response.headersSent) return void response.destroy();

    const code = refusal?.code ?? Object.keys(STATUS_OF).find((name) => STATUS_OF[name] === status) ?? 'failed';
    const detail = status === 500 ? "The request failed. The server's log says why." : (error as Error).message;
    const problem = {
      type: 'about:blank',
      title: STATUS_CODES[status],
      status,
      detail,
      instance: request.path,
      code,
      faults: refusal?.faults ?? [],
    };
    if (status === 401) response.set('WWW-Authenticate', 'Bearer');
    response.removeHeader('Content-Disposition');
    response.status(status).type('application/problem+json').json(problem);
  }
}
