import { z } from 'zod';
import { attachmentsAt, EventType, type View } from '#platform/event-store';
import { assumptionsSchema, type Figures, figuresSchema, summarySchema } from '#rules/forecast';
import { grouped, plural, Refusal } from '#core';

const head = {
  number: z.number(),
  position: z.number().describe('The end of the log that it was taken from'),
  method: z.number().describe('The version of the method'),
  run: z.string().optional(),
};
const recorded = {
  actor: z.string(),
  recordedAt: z.string(),
  withdrawn: z.string().optional().describe('Why it was withdrawn'),
};
export const snapshotHeadSchema = summarySchema.extend({ ...head, ...recorded });
export const snapshotSchema = figuresSchema.extend({ ...head, ...recorded, assumptions: assumptionsSchema });
export type SnapshotHead = z.output<typeof snapshotHeadSchema>;
export type Snapshot = z.output<typeof snapshotSchema>;

/** The attachment holds the assumptions and the rows of each contract, counterparty and triangle. */
export type Detail = Pick<Snapshot, 'assumptions' | Exclude<keyof Figures, keyof SnapshotHead>>;

export const SnapshotTaken = new EventType<Omit<SnapshotHead, keyof typeof recorded>>('SnapshotTaken', {
  version: 2,
  describe: ({ number, valuation, covered, standardFormula, currency = '' }) =>
    `Snapshot ${number} at ${valuation}: ${plural(covered, 'contract')}, SCR ${grouped(standardFormula.scr.toFixed(0))} ${currency}`.trim(),
});

export const SnapshotWithdrawn = new EventType<{ number: number }>('SnapshotWithdrawn', {
  describe: ({ number }) => `Snapshot ${number} is not to be relied on`,
  reasonDue: true,
});

/** Each has a stream of its own, so that two at once do not conflict. */
export function streamOf(request: string): string {
  return `snapshot:${request}`;
}

/** Reads the snapshots that the rest of the query picks. `$1` is the view's position. */
export async function selectSnapshots(
  { sql, position }: View,
  rest: string,
  ...parameters: unknown[]
): Promise<(SnapshotHead & { at: number })[]> {
  const query = `SELECT position AS at, data, actor, recorded_at AS "recordedAt", (
                   SELECT reason FROM events w WHERE w.stream = e.stream AND w.type = '${SnapshotWithdrawn.type}' AND w.position <= $1) AS withdrawn
                 FROM events e WHERE type = '${SnapshotTaken.type}' AND position <= $1 ${rest}`;
  const rows = await sql.rows<{
    at: number;
    data: string;
    actor: string;
    recordedAt: string;
    withdrawn: string | null;
  }>(query, [position, ...parameters]);
  return rows.map(({ data, withdrawn, ...row }) => ({
    ...(JSON.parse(data) as SnapshotHead),
    ...row,
    withdrawn: withdrawn ?? undefined,
  }));
}

export async function readSnapshot(view: View, number: number): Promise<Snapshot> {
  const [found] = await selectSnapshots(view, 'ORDER BY position OFFSET $2 LIMIT 1', number - 1);
  if (!found) throw new Refusal('not-found', `There is no snapshot ${number}. List them with retro snapshots.`);
  const { at, ...summary } = found;
  const attachment = (await attachmentsAt(view.sql, [at])).get(at)!;
  return { ...summary, ...(JSON.parse(attachment) as Detail) };
}
