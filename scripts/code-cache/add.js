import { execFileSync } from 'node:child_process';
import { copyFileSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const WORTH_CACHING = 20_000;

/** Has each large chunk of a bundle go through load.cjs, and runs them once to fill their caches. */
export function addCodeCache(folder, entry) {
  copyFileSync(new URL('load.cjs', import.meta.url), join(folder, 'code-cache.cjs'));
  const chunks = readdirSync(folder).filter(
    (name) => name.endsWith('.cjs') && name !== entry && statSync(join(folder, name)).size > WORTH_CACHING,
  );
  for (const name of chunks) {
    const chunk = join(folder, name);
    const body = readFileSync(chunk, 'utf8');
    writeFileSync(`${chunk}.body`, `(function (exports, require, module, __filename, __dirname) {${body}\n})`);
    writeFileSync(chunk, "require('./code-cache.cjs').load(`${__filename}.body`, module, require);\n");
  }
  // The chunks need the entry, which runs the command. With --version that does nothing else.
  const program = `
    process.argv = ['node', 'retro', '--version'];
    for (const name of ${JSON.stringify([entry, ...chunks])}) require('./' + name);
    require('./code-cache.cjs').save();`;
  execFileSync(process.execPath, ['-e', program], { cwd: folder });
}
