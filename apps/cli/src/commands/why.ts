import type { Command } from 'commander';
import { actionsIn, query } from './define.js';

const act = actionsIn(() => import('../actions/why.js'));

export function addWhyCommands(program: Command): void {
  query(
    program,
    'explain <contract>',
    'show why an adjustment is what it is',
    'explain WC-1',
    'explain WC-1 --number 2',
  )
    .option('--number <number>', 'the adjustment (default: the latest)')
    .option('--revision <number>', 'its revision (default: the latest)')
    .action(act('explain'));
  query(
    program,
    'trace <number>',
    'follow a document back to its terms, its source rows and who did each step',
    'trace 17',
  ).action(act('trace'));
}
