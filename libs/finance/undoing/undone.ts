import { z } from 'zod';
import { type Adjustment, isBilled, nameOf, planFor, END_OF_TIME, withdrawalsOf } from '#book/adjustments';
import { readLinked } from '#book/contracts';
import { moneyText } from '#book/intake';
import { type Performed, printWaiting, requestNumber } from '#book/requests';
import { type Findings, warningSchema } from '#core';
import { describeIssued, type Issued, type Issuer, issuedSchema } from '#finance/invoicing';
import { NOW, type Transaction } from '#platform/event-store';
import { indent, table } from '#platform/terminal';

const MAX_LISTED = 20;

/** What every undoing answers. */
export const undoneSchema = z.object({
  dryRun: z.boolean(),
  changed: z.boolean(),
  summary: z.string(),
  takenBack: z
    .array(
      z.object({
        contract: z.string(),
        number: z.number(),
        revision: z.number(),
        amount: moneyText,
        currency: z.string(),
      }),
    )
    .describe('The billed adjustments that are taken back, now or by the next run'),
  documents: z.array(issuedSchema).describe('Those that were issued at once'),
  warnings: z.array(warningSchema),
  request: requestNumber,
});
export type Undone = z.output<typeof undoneSchema>;
export type Outcome = Omit<Undone, 'dryRun'>;

const NOTHING = { changed: false, summary: 'Nothing is done yet.', takenBack: [], documents: [], warnings: [] };

export function nothingToDo(summary: string): Performed<Outcome> {
  return { result: { ...NOTHING, summary }, moves: [], unchanged: NOTHING };
}

export function undone(
  summary: string,
  {
    adjustments = [],
    documents = [],
    findings,
  }: { adjustments?: Adjustment[]; documents?: Issued[]; findings?: Findings } = {},
): Performed<Outcome> {
  const billed = adjustments.filter(isBilled);
  const takenBack = billed.map(({ contract, number, revision, amount, currency }) => ({
    contract,
    number,
    revision,
    amount,
    currency,
  }));
  return {
    result: { changed: true, summary, takenBack, documents, warnings: findings?.warnings ?? [] },
    moves: billed.flatMap(({ parts, currency }) => parts.map(({ amount }) => ({ currency, amount }))),
    unchanged: NOTHING,
  };
}

/** What the next run will take back, now that some losses or facts of these contracts are withdrawn. */
export async function adjustmentsToTakeBack(
  tx: Transaction,
  ids: readonly string[],
  findings: Findings,
): Promise<Adjustment[]> {
  const linked = await readLinked({ sql: tx.sql, position: NOW });
  const { plans } = await planFor(tx, [...new Set([...ids, ...linked.keys()])], END_OF_TIME);
  return plans.flatMap(({ state, takeBack }) => {
    const adjustments = takeBack?.adjustments ?? [];
    const numbers = [...new Set(adjustments.map(({ number }) => number))];
    if (numbers.length > 1) {
      const message =
        'Later periods build on this one. Unless it gets its figures before the next run, they are taken back and wait too.';
      findings.warn('later-periods', message, {
        contract: state.terms.id,
        message: `adjustments ${numbers.join(', ')}`,
      });
    }
    return adjustments;
  });
}

/** Withdraws adjustments at once, and cancels their documents. */
export async function takeBackNow(
  tx: Transaction,
  issuer: Issuer,
  adjustments: Adjustment[],
  reason: string,
): Promise<Issued[]> {
  await tx.append(withdrawalsOf({ adjustments, reason }));
  return issuer.cancelWithdrawn(tx, [...new Set(adjustments.map(({ contract }) => contract))]);
}

function firstOf(lines: string[]): string[] {
  return lines.length > MAX_LISTED ? [...lines.slice(0, MAX_LISTED), 'and more; --json lists all'] : lines;
}

export function printUndone({ summary, takenBack, documents, request }: Undone): string[] {
  if (request !== undefined) return printWaiting(request);
  const rows = takenBack.map((each) => [each.contract, nameOf(each), each.amount, each.currency]);
  return [
    summary,
    ...indent(firstOf(table(['Contract', 'Adjustment', 'Taken back$', ''], rows))),
    ...firstOf(documents.map(describeIssued)),
  ];
}
