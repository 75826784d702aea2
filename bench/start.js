// Usage: node bench/start.js. The commands that need no database, against a bare node.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { median, timed } from './measure.js';

const folder = mkdtempSync(join(tmpdir(), 'retro-bench-'));
const contract = join(folder, 'contract.json');
writeFileSync(contract, JSON.stringify(JSON.parse(readFileSync('examples/book/contracts-policies.json', 'utf8'))[0]));
const commands = {
  node: ['-e', ''],
  'retro --help': ['dist/bin/retro.cjs', '--help'],
  'retro rate': ['dist/bin/retro.cjs', 'rate', contract, 'examples/book/losses-2024-06-30.csv'],
};
// Loading extra certificates would slow the bare node, and flatter the ratio.
const env = { ...process.env, NODE_EXTRA_CA_CERTS: '' };
const times = Object.fromEntries(Object.keys(commands).map((name) => [name, []]));
for (let round = 0; round < 21; round++) {
  for (const [name, args] of Object.entries(commands))
    times[name].push((await timed(() => execFileSync(process.execPath, args, { stdio: 'pipe', env }))).seconds);
}
for (const [name, all] of Object.entries(times))
  console.log(`${name}: ${(1000 * median(all)).toFixed(0)} ms; ratio ${(median(all) / median(times.node)).toFixed(1)}`);
rmSync(folder, { recursive: true });
