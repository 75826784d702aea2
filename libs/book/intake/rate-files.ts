import { Findings, type Warning } from '#core';
import type { Source } from '#platform/tables';
import {
  type Bill,
  bill,
  brokenLinks,
  CannotRate,
  figuresOf,
  linksOf,
  openContract,
  rate,
  withPlanCopied,
} from '#rules/rating';
import type { Rated } from './adjustment-view.js';
import { readContracts } from './contract-files/read-contracts.js';
import { readPlanFiles } from './contract-files/read-plans.js';
import { FileCases, type Histories } from './file-cases.js';
import type { FileReport } from './loss-runs/file-report.js';
import { gatherLosses } from './loss-runs/gather-losses.js';
import { GatheredLosses, type Target } from './loss-runs/gathered-losses.js';
import type { LossRunOptions } from './loss-runs/read-options.js';
import { checkFacts, readFacts } from './read-facts.js';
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
  more: { plans?: Source[]; facts?: Source[] } = {},
): Promise<RatedFiles> {
  const findings = new Findings('invalid-files');
  // The flags describe the loss runs, which come from another sender than the contract.
  const plans = more.plans?.length ? await readPlanFiles(more.plans, {}, findings) : [];
  const offered = new Map(plans.map(({ plan }) => [plan.name, { ...plan, version: 1 }]));
  const contracts = await readContracts([contractFile], {}, findings, (stated) =>
    withPlanCopied(stated, offered, 'Give its file with --plans.'),
  );
  const reported = more.facts?.length
    ? await readFacts(more.facts, { decimal: options.decimal, dates: options.dates }, findings)
    : [];
  findings.refuseIfFaulty();
  const termsById = new Map(contracts.map(({ terms }) => [terms.id, terms]));
  // A file of facts may be for a whole book, as a loss run may.
  const ours = reported.filter(({ contract }) => termsById.has(contract));
  const facts = checkFacts(ours, (id) => termsById.get(id), findings);
  for (const { terms } of contracts.filter((each) => linksOf(each.terms).subjects.length > 0)) {
    const message = 'It reads the losses that the ledger holds. To rate it from files, give it a match instead.';
    findings.fault({ file: contractFile.name, contract: terms.id, term: 'subjectContracts', message });
  }
  for (const fault of brokenLinks(termsById)) {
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
      histories.set(target.contract.terms.id, { contract: target.contract, valuations });
    }
    findings.refuseIfFaulty();
    const cases = new FileCases(histories, facts);
    const adjustments = [...histories.keys()].flatMap((id) => rateInTurn(id, histories, cases, findings));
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

function rateInTurn(id: string, histories: Histories, cases: FileCases, findings: Findings): Rated[] {
  const { contract, valuations } = histories.get(id)!;
  const { kind, currency } = contract.terms;
  let last: Bill | undefined;
  try {
    return valuations.map((losses, i) => {
      const rating = rate(cases.at(id, losses));
      last = bill(contract, rating, last);
      return {
        contract: id,
        number: i + 1,
        valuation: losses.valuation,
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
