import type { Command } from 'commander';
import { actionsIn, define, query, REASON, repeatable, write } from './define.js';

const act = actionsIn(() => import('../actions/configure.js'));
const users = actionsIn(() => import('../actions/users.js'));

export function addConfiguringCommands(program: Command): void {
  const settings = define(
    program,
    'settings',
    "show or change the issuer's details, payment days, approval threshold and accounts",
  );
  query(settings, 'show', 'show them').action(act('showSettings'));
  write(
    settings,
    'set [pairs...]',
    'change them',
    'settings set "issuerName=Harbor Mutual" "issuerAddress=1 Quay St; Portland ME 04101"',
    'settings set approvalThreshold=50000 paymentDays=45',
  )
    .addOption(repeatable('--unset <name>', 'put a setting back to its default'))
    .option(...REASON)
    .action(act('changeSettings'));

  write(
    program,
    'party <name>',
    "set a payer's details for its documents",
    'party "Alder Freight" --address "12 Dock Rd; Newark NJ 07105"',
  )
    .option('--address <text>', 'with semicolons between the lines')
    .option('--contact <text>', 'a person, e-mail address or number')
    .option('--tax-id <text>', 'its tax number')
    .action(act('describeParty'));

  const webhook = define(program, 'webhook', 'add, list or remove the endpoints that are told of issued documents');
  write(webhook, 'add <url>', 'add one, and show its signing secret').action(act('addEndpoint'));
  define(webhook, 'list', 'list them').action(act('listEndpoints'));
  write(webhook, 'remove <id>', 'remove one').action(act('removeEndpoint'));

  const user = define(program, 'user', "add, list or change the console's users");
  write(
    user,
    'add <name>',
    'add one, and show the link that sets the password',
    'user add ana@example.com --role analyst',
  )
    .addOption(repeatable('--role <role>', 'viewer (the default), analyst, approver, finance or administrator'))
    .action(users('add'));
  define(user, 'list', 'list them').action(users('list'));
  write(user, 'change <name>', 'change what one may do', 'user change ana@example.com --invite')
    .addOption(repeatable('--role <role>', 'the roles from now on'))
    .option('--disable', "end the user's sessions, and let neither the user nor their tokens in")
    .option('--enable', 'undo --disable')
    .option('--sign-out', "end the user's sessions")
    .option('--invite', 'show a new link that sets the password')
    .option(...REASON)
    .action(users('change'));

  const token = define(program, 'token', 'make, list or revoke API tokens');
  write(
    token,
    'create <owner>',
    'make a token; its owner is the actor of what it records',
    'token create ana',
    'token create billing --role finance --role approver',
  )
    .addOption(repeatable('--role <role>', 'viewer, analyst (the default), approver, finance or administrator'))
    .action(act('createToken'));
  define(token, 'list', 'list tokens, without their secrets').action(act('listTokens'));
  write(token, 'revoke <id>', 'end a token at once')
    .option(...REASON)
    .action(act('revokeToken'));
}
