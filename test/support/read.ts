import { answering, rateFiles, showClaim, withLosses } from '#book/intake';
import { openContract } from '#rules/rating';
import { Findings, messageOf, Refusal } from '#core';
import { file } from './files.js';
import { checked, policy, refusal } from './terms.js';

/** The claims that a loss run gives C-1 on 2024-06-30, as text. */
export async function read(content, options = {}, { name = 'losses.csv', terms, inMemory } = {}) {
  const findings = new Findings('invalid');
  const request = { sources: [file(name, content)], options, claimsInMemory: inMemory };
  return answering(
    withLosses(request, [openContract(checked(policy(terms)))], findings, (gathered) => {
      const [target] = gathered.targets;
      const claims = gathered.take(target, '2024-06-30').map((claim) => showClaim(claim, target.currency));
      findings.refuseIfFaulty();
      return { claims, report: gathered.files[0], warnings: findings.warnings.map(({ code }) => code) };
    }),
  );
}

export const ON_THE_DAY = { valuation: '2024-06-30' };

/** A file whose rows are all of C-1. */
export const rowsOf = (headings, ...rows) => [`policy,${headings}`, ...rows.map((row) => `C-1,${row}`)].join('\n');
export const refused = (content, options = ON_THE_DAY, more) => refusal(read(content, options, more));

/** What `retro rate` makes of a file for C-1: its losses, or else its faults, and each answer with the losses that it gives. */
export async function rated(content, options = {}, terms = {}) {
  const given = { policy: 'C-1', ...ON_THE_DAY, ...options };
  try {
    const { adjustments, warnings } = await rateFiles(
      file('contract.json', policy(terms)),
      [file('losses', content)],
      given,
    );
    return { losses: adjustments[0].figures.losses, warnings: warnings.map(({ code }) => code) };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const answers = error.faults.flatMap(({ question }) => question?.answers ?? []);
    return {
      said: messageOf(error),
      answers: Object.fromEntries(answers.map(({ flags, totals }) => [flags, totals[0].losses])),
    };
  }
}
