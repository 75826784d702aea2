import { type Day, Findings, type Warning } from '#core';
import {
  type Bill,
  bill,
  brokenLinks,
  CannotRate,
  figuresOf,
  linksOf,
  nearestValuation,
  openContract,
  rate,
  type RatingCase,
} from '#rules/rating';
import type { Source } from '#platform/tables';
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
  for (const { terms } of contracts.filter((each) => linksOf(each.terms).subjects.length > 0)) {
    const message = 'It reads the losses that the ledger holds. To rate it from files, give it a match instead.';
    findings.fault({ file: contractFile.name, contract: terms.id, term: 'subjectContracts', message });
  }
  for (const fault of brokenLinks(new Map(contracts.map(({ terms }) => [terms.id, terms])))) {
    findings.fault({ file: contractFile.name, ...fault });
  }
  findings.refuseIfFaulty();

  const gathered = new GatheredLosses(
    contracts.map(({ terms }) => openContract(terms)),
    findings,
  );
  try {
    await gatherLosses({ sources, options, numbering: () => undefined }, gathered, findings);
    const readable = findings.faultCount === 0;
    const histories: Histories = new Map();
    for (const target of gathered.targets) {
      const valuations = valuationsOf(target, gathered, readable ? options.missing : 'drop', findings);
      histories.set(target.contract.terms.id, { target, valuations });
    }
    findings.refuseIfFaulty();
    const adjustments = [...histories.keys()].flatMap((id) => rateInTurn(id, histories, findings));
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

type Histories = Map<string, { target: Target; valuations: Valuation[] }>;

function caseOf(id: string, day: Day, adjustment: number, histories: Histories): RatingCase {
  const { target, valuations } = histories.get(id)!;
  const losses = nearestValuation(valuations, day);
  if (!losses)
    throw new CannotRate(`It carries forward from ${id}, which the files do not value on ${day}. Add those losses.`);
  const { previous } = linksOf(target.contract.terms);
  const carried = previous === undefined ? undefined : caseOf(previous, day, adjustment, histories);
  return { contract: target.contract, claims: losses.claims, adjustment, previous: carried };
}

function rateInTurn(id: string, histories: Histories, findings: Findings): Rated[] {
  const { target, valuations } = histories.get(id)!;
  const { kind, currency } = target.contract.terms;
  let last: Bill | undefined;
  try {
    return valuations.map(({ valuation }, i) => {
      const rating = rate(caseOf(id, valuation, i + 1, histories));
      last = bill(target.contract, rating, last);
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
