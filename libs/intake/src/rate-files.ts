import { type Bill, bill, CannotRate, figuresOf, openContract, rate } from '#rating';
import { Findings, type Warning } from '#refusal';
import type { Source } from '#tables';
import type { Rated } from './adjustment-view.js';
import { readContracts } from './contract-files/read-contracts.js';
import type { FileReport } from './loss-runs/file-report.js';
import { gatherLosses } from './loss-runs/gather-losses.js';
import { GatheredLosses, type Target } from './loss-runs/gathered-losses.js';
import type { LossRunOptions } from './loss-runs/read-options.js';
import { keepVanished, refuseVanished, type Valuation } from './vanished-claims.js';

export interface RatedFiles {
  adjustments: Rated[];
  files: FileReport[];
  warnings: Warning[];
}

/** Rates each contract in a file at each valuation in the loss runs, numbered from 1, without a ledger. */
export async function rateFiles(
  contractFile: Source,
  sources: readonly Source[],
  options: LossRunOptions,
): Promise<RatedFiles> {
  const findings = new Findings('invalid-files');
  // The flags describe the loss runs, which come from another sender than the contract.
  const contracts = await readContracts([contractFile], {}, findings);
  findings.refuseIfFaulty();

  const gathered = new GatheredLosses(
    contracts.map(({ terms }) => openContract(terms)),
    findings,
  );
  try {
    await gatherLosses({ sources, options, numbering: () => undefined }, gathered, findings);
    const readable = findings.faultCount === 0;
    const histories = gathered.targets.map((target) => ({
      target,
      valuations: valuationsOf(target, gathered, readable ? options.missing : 'drop', findings),
    }));
    findings.refuseIfFaulty();
    const adjustments = histories.flatMap(({ target, valuations }) => rateInTurn(target, valuations, findings));
    findings.refuseIfFaulty();
    return { adjustments, files: gathered.files, warnings: findings.warnings };
  } finally {
    gathered.close();
  }
}

function valuationsOf(
  target: Target,
  gathered: GatheredLosses,
  missing: LossRunOptions['missing'],
  findings: Findings,
): Valuation[] {
  const { scope, contract } = target;
  let previous: Valuation | undefined;
  return [...target.valuations.keys()].sort().map((valuation) => {
    const now = { valuation, claims: gathered.take(target, valuation) };
    const file = gathered.files[target.on(valuation).files[0]!]?.name;
    if (previous && !missing) refuseVanished(previous, now, { scope, contract: contract.terms.id, file }, findings);
    if (previous && missing === 'keep') now.claims = keepVanished(previous, now.claims, scope);
    return (previous = now);
  });
}

function rateInTurn({ contract }: Target, valuations: Valuation[], findings: Findings): Rated[] {
  const { id, kind, currency } = contract.terms;
  let last: Bill | undefined;
  try {
    return valuations.map(({ valuation, claims }, i) => {
      const rating = rate(contract, claims, i + 1);
      last = bill(contract, rating.total, last);
      return {
        contract: id,
        number: i + 1,
        valuation,
        currency,
        ...last,
        figures: figuresOf(rating.worksheet),
        kind,
        ...rating,
      };
    });
  } catch (error) {
    if (!(error instanceof CannotRate)) throw error;
    findings.fault({ contract: id, message: error.message });
    return [];
  }
}
