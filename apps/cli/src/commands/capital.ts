import type { Command } from 'commander';
import { actionsIn, define, query, REASON, write } from './define.js';

const act = actionsIn(() => import('../actions/capital.js'));
const formula = actionsIn(() => import('../actions/formula.js'));

export function addCapitalCommands(program: Command, imports: Command): void {
  write(
    imports,
    'assumptions <file>',
    'state what capital snapshots assume',
    'import assumptions examples/book/assumptions.json',
  )
    .option(...REASON)
    .action(act('stateAssumptions'));
  query(program, 'assumptions', 'show what capital snapshots assume').action(act('showAssumptions'));
  write(program, 'capital', 'take a capital snapshot', 'capital --valuation 2025-06-30')
    .requiredOption('--valuation <date>', 'losses and bills up to this day count')
    .action(act('capital'));
  query(program, 'snapshots', 'list capital snapshots').action(act('listSnapshots'));
  query(
    program,
    'snapshot <number>',
    'show a snapshot, compare it with another, or work it out again',
    'snapshot 2 --since 1',
    'snapshot 2 --reproduce',
  )
    .option('--since <number>', 'show what changed since that snapshot, and which contracts drove it')
    .option('--reproduce', 'work it out again from its log position, and fail if anything differs')
    .action(act('snapshot'));
  query(
    program,
    'backtest',
    'forecast from an earlier day, and compare with what came',
    'backtest --valuation 2024-06-30',
  )
    .requiredOption('--valuation <date>', 'forecast from the losses known by this day')
    .action(act('backtest'));
  define(
    program,
    'scr <file>',
    'the Solvency II standard formula on stated volumes, without a database',
    'scr examples/capital/scr.json',
  ).action(formula('scr'));
  define(program, 'paper', 'reproduce Table 1 of Campana and Sardellitti (2026), exactly and by simulation').action(
    formula('paper'),
  );
}
