import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describeApi } from '#apps/api';
import { OPERATIONS } from '#ledger';
import { ROLES } from '#platform/operations';
import { REPORTS } from '../../apps/cli/src/show/reports.js';
import { retro } from '../support/cli.js';

/** The writes that lack a door, and why. */
const EXCUSED = {
  restore: 'An empty ledger has nobody who could sign in, so it is for the CLI alone.',
  queuePricing: 'The CLI and the console wait for their price, so it is for the API alone.',
};

const writes = OPERATIONS.filter(({ kind, name }) => kind !== 'query' && !(name in EXCUSED));
const commands = OPERATIONS.flatMap((operation) => operation.commands);

function sourcesIn(...folders) {
  const paths = folders.flatMap((folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, name)));
  return paths
    .filter((path) => /\.tsx?$/.test(path) && !/src[\\/](schema\.d|declared)\.ts$/.test(path))
    .map((path) => ({ path, text: readFileSync(path, 'utf8') }));
}

const repeated = (names) => names.filter((name, i) => names.indexOf(name) !== i);

it('gives no name, route or command to two operations', () => {
  expect(repeated(OPERATIONS.map(({ name }) => name))).toEqual([]);
  expect(repeated(OPERATIONS.flatMap(({ route }) => route ?? []))).toEqual([]);
  expect(repeated(commands.map(({ usage }) => usage.replace(/ [<[].*/, '')))).toEqual([]);
});

it('has every write in the CLI, with a dry run', async () => {
  expect(writes.length).toBeGreaterThan(30);
  expect(writes.filter((write) => write.commands.length === 0)).toEqual([]);
  for (const { usage } of writes.flatMap((write) => write.commands)) {
    const words = usage.replace(/ [<[].*/, '');
    const { stdout } = await retro([...words.split(' '), '--help']);
    expect(stdout).toMatch(new RegExp(`^Usage: retro ${words} [^]*--dry-run`));
  }
});

it('has every write in the API, under a role that not everyone holds', async () => {
  const { paths } = await describeApi();
  const posts = Object.values(paths).flatMap(({ post }) => post ?? []);
  for (const { name, role } of writes) {
    expect(ROLES.slice(1)).toContain(role);
    expect([name, posts.find(({ operationId }) => operationId === name)?.['x-role']]).toEqual([name, role]);
  }
});

it('offers every write in the console, at a place or on a page that exists', () => {
  const source = sourcesIn('apps/console/src')
    .map(({ text }) => text)
    .join('\n');
  const places = ['import', ...[...source.matchAll(/<Offers\s[^>]*?\bon="([\w-]+)"/g)].map(([, place]) => place)];
  const pages = [...source.matchAll(/<Route path="([^"]+)"/g)].map(([, path]) => `/${path}`);
  const isOffered = ({ forms, page }) =>
    forms.length > 0 ? forms.every(({ on }) => places.includes(on)) : pages.includes(page);
  expect(writes.filter((write) => !isOffered(write)).map(({ name }) => name)).toEqual([]);
});

it('can print the result of every command, and explains every flag', () => {
  const prints = ({ run, print }) => run ?? (typeof print === 'string' ? REPORTS[print] : print);
  expect(commands.filter((command) => !prints(command)).map(({ usage }) => usage)).toEqual([]);
  const described = JSON.parse(readFileSync('dist/commands.json', 'utf8')).commands;
  const bare = described.flatMap(({ usage, flags }) =>
    flags.filter(({ help }) => help === '').map(({ syntax }) => `${usage} ${syntax}`),
  );
  expect(bare).toEqual([]);
});

it('says audit-premium in one source file', () => {
  const files = sourcesIn('apps', 'libs').filter(({ text }) => text.includes('audit-premium'));
  expect(files.map(({ path }) => path)).toEqual([join('libs/book/contracts/record-premium.ts')]);
});
