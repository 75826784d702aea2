import { z } from 'zod';
import { IssueToken, ListTokens, RevokeToken, tokenInput } from '#access';
import { counting } from '#adjustments';
import { headSchema, RebuildReadModels } from '#event-store';
import { RetryJob } from '#jobs';
import { line, plural, reasonSchema, strict } from '#refusal';
import type { Call } from '../call.js';
import { indent, note } from '../show/print.js';
import { table } from '../show/table.js';

export async function verify(call: Call): Promise<void> {
  const options = call.input(strict({ head: headSchema.optional(), recompute: z.boolean().optional() }));
  const result = await call.withLedger((ledger) => ledger.verify(options));
  call.print(result, ({ ok, checks, events, head }) => [
    ...checks.flatMap(({ name, faults }) => [
      `${faults.length === 0 ? 'ok    ' : 'FAILED'}  ${name}`,
      ...indent(faults),
    ]),
    `${ok ? 'Verified' : 'Not verified'}: ${plural(events, 'event')}. Head hash: ${head}`,
  ]);
  if (!result.ok) process.exitCode = 1;
}

export async function rebuild(call: Call): Promise<void> {
  const result = await call.withLedger((ledger) => ledger.send(new RebuildReadModels({}, call.author)));
  call.print(result, ({ events }) => [`Rebuilt the read models from ${plural(events, 'event')}.`]);
}

export async function retryJob(call: Call): Promise<void> {
  const command = new RetryJob(call.input(strict({ id: counting })), call.author);
  call.print(await call.withLedger((ledger) => ledger.send(command)), ({ id }) => [
    `Job ${id} is due again. The next worker takes it.`,
  ]);
}

export async function createToken(call: Call): Promise<void> {
  const roles = call.take('role');
  const command = new IssueToken(call.input(tokenInput, { roles }), call.author);
  const issued = await call.withLedger((ledger) => ledger.send(command));
  note(`Token ${issued.id} for ${issued.owner}, as ${issued.roles.join(', ')}. It is shown only this once.`);
  call.print(issued, ({ token }) => [token]);
}

export async function listTokens(call: Call): Promise<void> {
  call.print(await call.withLedger((ledger) => ledger.ask(new ListTokens({}))), (tokens) => {
    const rows = tokens.map(({ id, owner, roles, issuedAt, revoked }) => [
      id,
      owner,
      roles.join(', '),
      issuedAt,
      revoked ? 'revoked' : 'valid',
    ]);
    return rows.length > 0 ? table(['Id', 'Owner', 'Roles', 'Issued', 'Status'], rows) : ['None.'];
  });
}

export async function revokeToken(call: Call): Promise<void> {
  const command = new RevokeToken(call.input(strict({ id: line(200), reason: reasonSchema.optional() })), call.author);
  call.print(await call.withLedger((ledger) => ledger.send(command)), ({ id, owner }) => [
    `Token ${id} of ${owner} is revoked.`,
  ]);
}
