// Writes the declared commands down as data, so that `retro` can parse and explain them without loading a handler.
import { writeFileSync } from 'node:fs';
import { describeCommands } from '../dist/apps/cli/src/manifest.js';

writeFileSync('dist/commands.json', JSON.stringify(describeCommands()));
