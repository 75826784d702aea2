import { withdrawnAt } from '#book/contracts';
import type { Sql } from '#platform/database';
import { INSTALMENT, type Period } from '#rules/rating';

interface Row extends Period {
  contract: string;
  revisions: number;
  rejected: boolean;
}

/** What has already happened to the periods that are about to be rated. */
export class PastRatings {
  private readonly opened = new Set<string>();
  private readonly byNumber = new Map<string, Row>();
  private readonly taken = new Map<string, number>();

  static async load(sql: Sql, due: readonly { contract: string; number: number }[]): Promise<PastRatings> {
    const ofPeriod = 'a.contract = p.contract AND a.number = p.number';
    const rows = await sql.rows<Row>(
      `SELECT contract, number, date, coalesce((SELECT max(revision) FROM adjustments a WHERE ${ofPeriod}), 0) AS revisions,
              EXISTS (SELECT FROM adjustments a JOIN adjustment_steps s ON s.adjustment = a.position
                      WHERE ${ofPeriod} AND s.status = 'rejected' AND a.position > ${withdrawnAt('p.contract')}) AS rejected
       FROM unnest($1::text[], $2::int[]) due (contract, number) JOIN periods p USING (contract, number)`,
      [due.map(({ contract }) => contract), due.map(({ number }) => number)],
    );
    const past = new PastRatings();
    for (const row of rows) {
      past.opened.add(`${row.number} ${row.date} ${row.contract}`);
      past.byNumber.set(`${row.number} ${row.contract}`, row);
    }
    return past;
  }

  isOpen(contract: string, { number, date }: Period): boolean {
    return this.opened.has(`${number} ${date} ${contract}`);
  }

  /** Withdrawn revisions count, so that a contract, a number and a revision always name one adjustment. */
  takeRevision(contract: string, { number }: Period): number {
    const key = `${number} ${contract}`;
    const revision = (this.taken.get(key) ?? this.byNumber.get(key)?.revisions ?? 0) + 1;
    // One run may bill several instalments, which all have one number.
    if (number === INSTALMENT) this.taken.set(key, revision);
    return revision;
  }

  wasRejected(contract: string, { number }: Period): boolean {
    return this.byNumber.get(`${number} ${contract}`)?.rejected ?? false;
  }
}
