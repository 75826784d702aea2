import type { Command } from 'commander';
import { actionsIn, define, query, write } from './define.js';

const act = actionsIn(() => import('../actions/pricing.js'));

export function addPricingCommands(program: Command): void {
  write(
    program,
    'price <file>',
    'price a contract under a loss model, without a database unless it uses the ledger',
    'price examples/pricing/mahler.json --diagrams .',
    'price model.json --recorded WC-2023-ALDER',
  )
    .option('--recorded <id>', 'price this recorded contract, and show how far it is from balance')
    .option('--diagrams <folder>', 'write Lee diagrams there, as SVG')
    .option('--record', 'record the priced contract in the ledger')
    .action(act('price'));
  query(
    program,
    'fit <contracts...>',
    'fit a loss model to the claims of contracts, one term each',
    'fit WC-2022 WC-2023 --factor 1.2',
  )
    .option('--valuation <date>', 'use the last losses by this day')
    .option('--family <name>', 'lognormal, gamma, pareto, lomax or empirical (default: the likeliest)')
    .option('--threshold <amount>', 'leave out occurrences below this')
    .option('--factor <number>', 'multiply every amount, for development and trend')
    .action(act('fit'));
  define(
    program,
    'discount <file>',
    'the credit for a deductible, excess or ex-medical cover',
    'discount examples/pricing/gillam-snader.json',
  ).action(act('discount'));
}
