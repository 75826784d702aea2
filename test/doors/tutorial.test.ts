import { execFile } from 'node:child_process';
import { readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { openBook } from '../support/book.js';
import { folder } from '../support/files.js';

it('runs every command of the tutorial, to the figures that it states', async () => {
  const book = await openBook({ workers: false });
  const cwd = folder();
  symlinkSync(resolve('examples'), join(cwd, 'examples'));
  const blocks = [...readFileSync('docs/tutorial.md', 'utf8').matchAll(/```sh\n(.*?)```/gs)].map(([, block]) => block);
  const script = [`retro() { "${process.execPath}" "${resolve('dist/bin/retro.cjs')}" "$@"; }`, ...blocks].join('\n');
  const env = { ...process.env, ...book.env, SMTP_URL: '', RETRO_ACTOR: 'ana' };
  const { stdout } = await promisify(execFile)('sh', ['-ec', script], { cwd, env });

  expect(await book.amounts({ contract: 'WC-2023-ALDER' })).toEqual(['-71707.02', '53138.46', '-26208.00']);
  expect((await book.owed())['Alder Freight Lines USD']).toBe('-71707.02');
  expect(stdout).toContain('The accounts equal the open items.');
  expect(await book.do('journalStatus')).toMatchObject({ closedThrough: '2025-07' });
  // Five payers' documents, the correction, and reminders to the two who owe more than they are owed.
  expect(readdirSync(join(cwd, 'outbox'))).toHaveLength(8);
});
