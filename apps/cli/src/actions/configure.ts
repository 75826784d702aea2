import { IssueToken, ListTokens, RevokeToken, tokenInput } from '#oversight/access';
import { knownAtSchema } from '#platform/event-store';
import { line, reasonSchema, strict } from '#core';
import {
  ChangeSettings,
  DescribeParty,
  partySchema,
  settingsInput,
  settingsSchema,
  ShowSettings,
} from '#book/settings';
import { AddEndpoint, endpointInput, ListEndpoints, RemoveEndpoint } from '#finance/delivery';
import type { Call } from '../call.js';
import { pairsOf } from '../pairs.js';
import { note } from '../show/print.js';
import { table } from '../show/table.js';

function showAll(settings: Record<string, string | number | undefined>): string[] {
  return table(
    ['', ''],
    Object.keys(settingsSchema.shape).map((name) => [name, settings[name] ?? '(not set)']),
  );
}

export async function showSettings(call: Call): Promise<void> {
  const query = new ShowSettings(call.input(strict({ knownAt: knownAtSchema })));
  call.print(await call.withLedger((ledger) => ledger.ask(query)), showAll);
}

export async function changeSettings(call: Call): Promise<void> {
  const unset = Object.fromEntries((call.take<string[]>('unset') ?? []).map((name) => [name, null]));
  const changes = { ...unset, ...pairsOf(call.take<string[]>('pairs'), 'A setting') };
  const command = new ChangeSettings(call.input(settingsInput, { changes }), call.author);
  call.print(await call.withLedger((ledger) => ledger.send(command)), showAll);
}

export async function describeParty(call: Call): Promise<void> {
  const command = new DescribeParty(call.input(partySchema), call.author);
  call.print(await call.withLedger((ledger) => ledger.send(command)), (party) =>
    table(['', ''], Object.entries(party)),
  );
}

export async function addEndpoint(call: Call): Promise<void> {
  const command = new AddEndpoint(call.input(endpointInput), call.author);
  const added = await call.withLedger((ledger) => ledger.send(command));
  note(
    `Endpoint ${added.id}. Its signing secret is shown only this once. retro serve or retro worker makes the deliveries.`,
  );
  call.print(added, ({ secret }) => [secret]);
}

export async function listEndpoints(call: Call): Promise<void> {
  call.print(await call.withLedger((ledger) => ledger.ask(new ListEndpoints({}))), (all) =>
    all.length > 0
      ? table(
          ['Id', 'URL'],
          all.map(({ id, url }) => [id, url]),
        )
      : ['None.'],
  );
}

export async function removeEndpoint(call: Call): Promise<void> {
  const command = new RemoveEndpoint(call.input(strict({ id: line(200) })), call.author);
  call.print(await call.withLedger((ledger) => ledger.send(command)), ({ id }) => [`Endpoint ${id} is removed.`]);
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
