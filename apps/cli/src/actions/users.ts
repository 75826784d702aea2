import { actorSchema, AddUser, ChangeUser, type Invited, ListUsers, userChange, userInput } from '#oversight/access';
import type { Call } from '../call.js';
import { servingOptions } from '../environment.js';
import { table } from '../show/table.js';

function showUser({ name, roles, disabled, invitation }: Invited): string[] {
  const origin = servingOptions().publicUrl ?? `http://127.0.0.1:${process.env.PORT || 3000}`;
  const link = invitation ? ['This link sets the password, once:', `  ${origin}/welcome#${invitation}`] : [];
  return [`${name} is ${disabled ? 'disabled' : roles.join(', ')}.`, ...link];
}

export async function add(call: Call): Promise<void> {
  const command = new AddUser(
    call.input(userInput, { roles: call.take('role') ?? ['viewer'], name: call.take('name') }),
    call.author,
  );
  call.print(await call.withLedger((ledger) => ledger.send(command)), showUser);
}

export async function change(call: Call): Promise<void> {
  const [roles, disable, enable] = [call.take('role'), call.take('disable'), call.take('enable')];
  const disabled = disable ? true : enable ? false : undefined;
  const command = new ChangeUser(
    call.input(userChange.extend({ name: actorSchema }), { roles, disabled }),
    call.author,
  );
  call.print(await call.withLedger((ledger) => ledger.send(command)), showUser);
}

export async function list(call: Call): Promise<void> {
  call.print(await call.withLedger((ledger) => ledger.ask(new ListUsers({}))), (users) =>
    users.length > 0
      ? table(
          ['Name', 'Roles', 'Sessions#', ''],
          users.map(({ name, roles, sessions, disabled }) => [
            name,
            roles.join(', '),
            sessions,
            disabled ? 'disabled' : '',
          ]),
        )
      : ['None.'],
  );
}
