import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import {
  discount as discountOf,
  type DiscountRequest,
  type Price,
  price as priceOf,
  type PriceRequest,
} from '#rules/pricing';
import { parseInput, Refusal } from '#core';
import type { Call } from '../call.js';
import { deliver } from '../deliver.js';
import { readRequest, readRequests } from '../read-request.js';
import { showDiscounts, showPrice } from '../show/price.js';
import { note } from '../show/print.js';

async function priceOnLedger(call: Call, stated: object): Promise<Price> {
  const { PriceContract, pricingInput } = await import('#oversight/calculators');
  const request = parseInput(pricingInput, stated);
  return call.withLedger((ledger) => ledger.ask(new PriceContract({ request })));
}

/** Takes the road of any other contract file, under the name of the request that it was priced from. */
async function record(call: Call, name: string, terms: object | undefined): Promise<void> {
  if (!terms) throw new Refusal('invalid-input', '--record: The request has no contract. Give one.');
  const { ImportContracts } = await import('#book/contracts');
  const folder = await mkdtemp(join(tmpdir(), 'retro-priced-'));
  try {
    const path = join(folder, 'contract.json');
    await writeFile(path, JSON.stringify(terms));
    const { recorded, dryRun } = await call.withLedger((ledger) =>
      ledger.send(new ImportContracts({ sources: [{ name, path }] }, call.author)),
    );
    if (!recorded) note('The contract was recorded already.');
    else note(dryRun ? 'The contract can be recorded.' : 'The contract is recorded.');
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

export async function price(call: Call): Promise<void> {
  const source = call.files('file')[0]!;
  const folder = call.take('diagrams');
  const recorded = call.take('recorded');
  const request = await readRequest(source);
  if (folder) request.diagrams = true;
  if (recorded) request.recorded = recorded;
  const result =
    'recorded' in request || 'fit' in request ? await priceOnLedger(call, request) : priceOf(request as PriceRequest);
  if (folder) {
    for (const [name, svg] of Object.entries(result.diagrams!)) await deliver([svg], join(folder, `lee-${name}.svg`));
  }
  if (call.take('record')) await record(call, source.name, result.contract);
  note(...result.warnings.map((warning) => `Warning: ${warning}`));
  call.print(folder ? { ...result, diagrams: undefined } : result, showPrice);
}

export async function discount(call: Call): Promise<void> {
  const requests = (await readRequests(call.files('file')[0]!)) as DiscountRequest[];
  const results = requests.map((request) => ({ coverage: request.coverage, ...discountOf(request) }));
  call.print(results.length === 1 ? results[0] : results, () => showDiscounts(results));
}
