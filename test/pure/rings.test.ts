import { spawnSync } from 'node:child_process';

function lint(path, code) {
  const args = ['node_modules/eslint/bin/eslint.js', '--stdin', '--stdin-filename', path];
  return spawnSync(process.execPath, args, { input: code, encoding: 'utf8' }).stdout;
}

it.each([
  ['libs/rating/src/x.js', "import 'node:fs';", /no I\/O/],
  ['libs/event-store/src/x.js', "import '#rating';", /event-store may import/],
  ['libs/contracts/src/x.js', "await import('#invoicing');", /contracts may import/],
  ['libs/contracts/src/x.js', "import '../../invoicing/src/index.js';", /by its #name/],
  ['apps/cli/src/x.js', "import 'pg';", /A door sends commands/],
])('keeps %s from %s', (path, code, message) => {
  expect(lint(path, code)).toMatch(message);
});
