#!/usr/bin/env node
import { CommanderError } from 'commander';
import { buildProgram } from './program.js';

// A reader such as `head` may stop early. That is no fault, but the database must still be left in order.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

buildProgram(process.argv[2])
  .parseAsync()
  .catch(async (error: unknown) => {
    const usage = error instanceof CommanderError;
    if (usage && error.exitCode === 0) return;
    const { report } = await import('./report.js');
    process.exitCode = report(error, usage, process.argv.includes('--json'));
  });
