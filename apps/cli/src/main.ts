#!/usr/bin/env node
import { CommanderError } from 'commander';
import { buildProgram } from './program.js';

// A reader such as `head` may stop early. That is no fault, but the database must still be left in order.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

const program = buildProgram();
try {
  await program.parseAsync();
} catch (error) {
  const { report } = await import('./report.js');
  const usage = error instanceof CommanderError;
  if (!usage || error.exitCode !== 0) process.exitCode = report(error, usage, process.argv.includes('--json'));
}
