import { spawnSync } from 'node:child_process';

function lint(path, code) {
  const args = ['node_modules/eslint/bin/eslint.js', '--stdin', '--stdin-filename', path];
  return spawnSync(process.execPath, args, { input: code, encoding: 'utf8' }).stdout;
}

it.each([
  ['libs/rules/rating/x.js', "import 'node:fs';", /no I\/O/],
  ['libs/platform/event-store/x.js', "import '#rules/rating';", /event-store may import/],
  ['libs/book/contracts/x.js', "await import('#finance/invoicing');", /contracts may import/],
  ['libs/book/contracts/x.js', "import '../../finance/invoicing/index.js';", /by its #name/],
  ['apps/cli/src/x.js', "import 'pg';", /A door sends commands/],
  ['libs/book/losses/x.js', 'export const [a, b] = [1, 2];', /its own line/],
  ['apps/cli/src/x.js', 'export const sign = (x) => (x < 0 ? -1 : x > 0 ? 1 : 0);', /no-nested-ternary/],
])('keeps %s from %s', (path, code, message) => {
  expect(lint(path, code)).toMatch(message);
});
