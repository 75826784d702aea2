// The compiler writes files even when it fails, so a finished build leaves a mark of its own.
import { chmodSync, writeFileSync } from 'node:fs';

chmodSync('dist/bin/retro.cjs', 0o755);
writeFileSync('dist/.built', '');
