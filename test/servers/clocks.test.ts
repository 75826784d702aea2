import { retro, retroJson } from '../support/cli.js';
import { query } from '../support/database.js';
import { Y1 } from '../support/desk.js';
import { ownServer, recordPolicy } from '../support/own-server.js';
import { SHIFTED_CLOCK, withClocksOff, YEAR } from '../support/shifted-clocks.js';

const server = ownServer();
const hold = ['contract', 'hold', 'A', '--reason', 'Checked'];

/** What it gives makes the settings of a command for which the database's clock, and its own, are off by some milliseconds. */
async function open() {
  const url = await server.database();
  await recordPolicy({ DATABASE_URL: url });
  await query(url, SHIFTED_CLOCK);
  return (database, own) => withClocksOff(url, database, own);
}

it('refuses a write while either clock is far off, and records nothing', async () => {
  const off = await open();
  for (const env of [off(YEAR), off(-YEAR), off(0, 600_000)])
    expect(await retro(hold, env)).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/the clocks are [\d,]+ minutes apart/),
    });

  expect(await retroJson(['verify'], off())).toMatchObject({ ok: true, events: 2 });
  expect((await retro(hold, off(60_000))).status).toBe(0);
});

it('dates bills by the clock after a write that both clocks put a year ahead, and verify reports that write', async () => {
  const off = await open();
  await retroJson(['settings', 'set', 'issuerName=Harbor'], off(YEAR, YEAR));
  const before = new Date().toISOString().slice(0, 10);
  await retroJson(['run', '--valuation', Y1], off());
  const [{ issued }] = await retroJson(['invoices'], off());

  expect([before, new Date().toISOString().slice(0, 10)]).toContain(issued);
  expect(await retro(['verify'], off())).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/FAILED +No event is dated in the future\n +Event 3 and/),
  });
});

it('keeps an answer about the past when both clocks are then set back', async () => {
  const off = await open();
  const ask = ['audit', '--known-at', new Date().toISOString()];
  const answer = await retroJson(ask, off());
  await retroJson(hold, off(-3_600_000, -3_600_000));

  expect(await retroJson(ask, off())).toEqual(answer);
});
