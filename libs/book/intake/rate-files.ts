import { type Day, Findings, type Warning } from '#core';
import type { Source } from '#platform/tables';
import {
  type Bill,
  bill,
  billedElsewhere,
  brokenLinks,
  CannotRate,
  type Contract,
  figuresOf,
  INSTALMENT,
  instalmentDays,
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
import { answering, withLosses } from './loss-runs/read-losses.js';
import type { GatheredLosses, Target } from './loss-runs/gathered-losses.js';
import type { LossRunOptions } from './loss-runs/read-options.js';
import { type Holder, isRead, Sightings, type Sourced, withoutMoved } from './moved-claims.js';
import { checkFacts, readFacts } from './read-facts.js';
import { keepVanished, refuseVanished } from './vanished-claims.js';

export interface RatedFiles {
  adjustments: Rated[];
  files: FileReport[];
  warnings: Warning[];
  unmatched?: string;
}

/** Rates each contract in a file at each valuation in the loss runs, numbered from 1, without a ledger. */
export async function rateFiles(
  contractFile: Source,
  sources: readonly Source[],
  options: LossRunOptions & { unmatched?: boolean },
  more: { plans?: Source[]; facts?: Source[] } = {},
): Promise<RatedFiles> {
  const findings = new Findings('invalid-files');
  // The flags describe the loss runs, which come from another sender than the contract.
  const plans = more.plans?.length ? await readPlanFiles(more.plans, {}, findings) : [];
  const offered = new Map(plans.map(({ plan }) => [plan.name, { ...plan, version: 1 }]));
  const { contracts } = await readContracts([contractFile], {}, findings, (stated) =>
    withPlanCopied(stated, offered, 'Give its file with --plans.'),
  );
  const reported = more.facts?.length
    ? (await readFacts(more.facts, { decimal: options.decimal, dates: options.dates }, findings)).records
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

  const opened = contracts.map(({ terms }) => openContract(terms));
  const rating = withLosses({ sources, options, numbering: () => undefined }, opened, findings, async (gathered) => {
    const readable = findings.faultCount === 0;
    const histories = new Map<string, { contract: Contract; valuations: Sourced[] }>();
    for (const target of gathered.targets) {
      const valuations = valuationsOf(target, gathered, readable ? options.missing : 'drop', findings);
      histories.set(target.contract.terms.id, { contract: target.contract, valuations });
    }
    findings.refuseIfFaulty();
    if (options.missing === 'keep') dropMovedClaims(histories, findings);
    const cases = new FileCases(histories, facts);
    const adjustments = [...histories.keys()].flatMap((id) => rateInTurn(id, histories, cases, findings));
    findings.refuseIfFaulty();
    return {
      adjustments,
      files: gathered.files,
      warnings: findings.warnings,
      unmatched: await gathered.unmatched?.csv(),
    };
  });
  return answering(rating);
}

function valuationsOf(
  target: Target,
  gathered: GatheredLosses,
  missing: LossRunOptions['missing'],
  findings: Findings,
): Sourced[] {
  const { scope, contract } = target;
  let previous: Sourced | undefined;
  return [...target.valuations.keys()].sort().map((valuation) => {
    const files = target.on(valuation).files.map((index) => gathered.files[index]!.sha256);
    const now = { valuation, claims: gathered.take(target, valuation), files };
    const file = gathered.files[target.on(valuation).files[0]!]?.name;
    if (previous && !missing) refuseVanished(previous, now, { scope, contract: contract.terms.id, file }, findings);
    if (previous && missing === 'keep') now.claims = keepVanished(previous, now.claims, scope);
    return (previous = now);
  });
}

function dropMovedClaims(
  histories: Map<string, { contract: Contract; valuations: Sourced[] }>,
  findings: Findings,
): void {
  const holders = new Map(
    [...histories].map(([id, { contract, valuations }]) => [id, { terms: contract.terms, valuations }]),
  );
  const all = [...holders.values()].flatMap(({ terms, valuations }) => valuations.map((each) => ({ terms, each })));
  const carried = all.flatMap(({ each }) => each.claims.filter((claim) => !isRead(claim)));
  const sightings = new Sightings(carried.map(({ claim }) => claim));
  for (const { terms, each } of all) sightings.add(terms.id, each.claims);
  for (const { terms, each } of all) {
    const othersWith = (number: string): Holder[] => sightings.besides(terms.id, number).map((id) => holders.get(id)!);
    each.claims = withoutMoved(terms, each, othersWith, findings).claims;
  }
}

/** Without a ledger, the instalments that are due by a day are taken as billed. */
function instalmentsBilled(contract: Contract, by: Day): Bill | undefined {
  if (instalmentDays(contract.terms).length === 0) return undefined;
  const instalments = { by, elsewhere: billedElsewhere(contract) };
  return bill(contract, rate({ contract, claims: [], adjustment: INSTALMENT, instalments }));
}

function rateInTurn(id: string, histories: Histories, cases: FileCases, findings: Findings): Rated[] {
  const { contract, valuations } = histories.get(id)!;
  const { kind, currency } = contract.terms;
  const billed = valuations.slice(cases.historyOf(id));
  let last = billed[0] && instalmentsBilled(contract, billed[0].valuation);
  try {
    return billed.map((losses) => {
      const subject = cases.at(id, losses);
      const rating = rate(subject);
      last = bill(contract, rating, last);
      return {
        contract: id,
        number: subject.adjustment,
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
