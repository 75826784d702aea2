import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { IssueToken } from '#oversight/access';
import { serveBook } from '../support/api.js';
import { openBook } from '../support/book.js';
import { retro } from '../support/cli.js';
import { file, folder, parseCsv, shared, sourceAt, withShared } from '../support/files.js';
import { policy } from '../support/terms.js';

const jsonAt = (name) => JSON.parse(readFileSync(shared('loss-layouts', name), 'utf8'));
const CASES = existsSync(shared()) ? jsonAt('cases.json') : [];
const CAUSES = { 'other-currencies.csv': /"JPY".*currency USD/, 'slipped-row.csv': /6 cells.*1,200/ };

function optionsOf(args) {
  const many = { type: 'string', multiple: true };
  const one = { type: 'string' };
  return { ...parseArgs({ args, options: { policy: one, valuation: one, rows: one, map: many, sheet: many } }).values };
}

/** Checks a case through one door, which gives `{ losses }` or `{ faults }`. */
async function check({ file: name, must, losses }, door) {
  let result = await door();
  if (must === 'refused')
    return expect([name, JSON.stringify(result.faults).replaceAll('\\', '')]).toEqual([
      name,
      expect.stringMatching(CAUSES[name]),
    ]);
  if (must === 'read or asked' && result.faults) {
    const [answer] = result.faults.find(({ question }) => question).question.answers;
    expect([name, answer.totals[0].losses]).toEqual([name, losses.toFixed(2)]);
    result = await door(answer);
  }
  expect([name, result]).toEqual([name, { losses: losses.toFixed(2) }]);
}

withShared('the reference layouts', () => {
  it('hold through retro rate', async () => {
    for (const each of CASES) {
      const contract = file('contract.json', { ...jsonAt('contract.json'), ...each.terms });
      await check(each, async (answer) => {
        const more = (answer?.flags.match(/"[^"]*"|\S+/g) ?? []).map((word) => word.replaceAll('"', ''));
        const { status, stdout } = await retro([
          'rate',
          contract.path,
          shared('loss-layouts', each.file),
          ...each.flags,
          ...more,
          '--json',
        ]);
        return status === 2 ? JSON.parse(stdout) : { losses: JSON.parse(stdout)[0].figures.losses };
      });
    }
    expect(CASES).toHaveLength(24);
  });

  it('hold through the API, and through an import and a run', async () => {
    const book = await openBook();
    const api = await serveBook(book);
    const { token } = await book.send(IssueToken, { owner: 'dora', roles: ['analyst'] });
    async function post(path, options, files) {
      const body = new FormData();
      for (const [field, { name, path: at }] of Object.entries(files))
        body.append(field, new Blob([readFileSync(at)]), name);
      const query = new URLSearchParams(
        Object.entries(options).flatMap(([name, values]) => [values].flat().map((value) => [name, value])),
      );
      return (
        await fetch(`${api.url}${path}?${query}`, {
          method: 'POST',
          body,
          headers: { authorization: `Bearer ${token}` },
        })
      ).json();
    }
    for (const each of CASES) {
      const terms = { ...jsonAt('contract.json'), ...each.terms };
      const losses = sourceAt(shared('loss-layouts', each.file));
      const optionsWith = (answer) => ({ ...optionsOf(each.flags), ...answer?.options });
      await check(each, async (answer) => {
        const { adjustments, faults } = await post('/v1/rate', optionsWith(answer), {
          contract: file('c.json', terms),
          losses,
        });
        return faults ? { faults } : { losses: adjustments[0].figures.losses };
      });
      await book.contracts(terms);
      await check(each, async (answer) => {
        const { faults } = await post('/v1/imports/losses', optionsWith(answer), { files: losses });
        if (faults) return { faults };
        await book.run('2024-07-01');
        return { losses: (await book.adjustments({ contract: terms.id })).at(-1).figures.losses };
      });
      await book.do('withdrawContract', { contract: terms.id, reason: 'To make room for the next case' });
    }
  });
});

it('prints the answers to a question, and saves the rows that match no contract as a file that imports', async () => {
  const book = await openBook({ workers: false });
  await book.contracts(policy());
  const run = file(
    'june.csv',
    'Valued as of 2024-06-30\nPolicy,Claim,Name,Incurred,Applied Recovery\nC-1,K1,Ann,900,-100\nC-2,K2,=Bob,50,-5\n',
  );
  const out = join(folder(), 'unmatched.csv');
  const asked = await retro(['import', 'losses', run.path, '--unmatched', out], book.env);
  expect([asked.status, existsSync(out)]).toEqual([2, false]);
  expect(asked.stderr).toMatch(
    /holds -100 \| -5\n.*written with a minus: 1 claim, losses USD 800.00\n +--map "Applied Recovery=negativeRecovered"/,
  );

  const map = ['Applied Recovery=negativeRecovered'];
  expect((await retro(['import', 'losses', run.path, '--map', map[0], '--unmatched', out], book.env)).status).toBe(0);
  expect(parseCsv(readFileSync(out, 'utf8'))).toMatchObject([
    { Claim: 'K2', Name: "'=Bob", valuation: '2024-06-30', 'Read from': 'june.csv, row 4' },
  ]);
  await book.contracts(policy({ id: 'C-2' }));
  expect((await book.do('importLosses', { sources: [sourceAt(out)], map })).files[0].totals).toMatchObject([
    { incurred: '50.00', recovered: '5.00' },
  ]);
});
