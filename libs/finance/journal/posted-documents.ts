import { type Adjustment, billBefore, selectAdjustments } from '#book/adjustments';
import { type ContractState, versionsAt } from '#book/contracts';
import { type Money, sum } from '#core';
import { DOCUMENTS } from '#finance/cash';
import type { View } from '#platform/event-store';
import { COMMISSION_LINES, hasSeveralPayers, LOSS_LINES, payerAccount } from '#rules/rating';
import type { Labels } from './voucher.js';

interface Row {
  number: number;
  position: number;
  label: string;
  party: string;
  contract: string | null;
  isCredit: boolean;
  cancels: number | null;
  replaces: number | null;
  adjustment: number | null;
  /** The position of the contract as it stood when the document was issued. */
  version: number | null;
}

/** The parts of a treaty's document that are not premium. Positive means that the payer pays us. */
export interface Split {
  commission: Money;
  losses: Money;
}

const ROWS = `
  SELECT number, d.position, coalesce(old_number, coalesce(d.prefix, '') || number) AS label, d.payer AS party, d.contract,
         d.amount < 0 AS "isCredit", d.cancels, d.replaces, i.adjustment,
         (SELECT max(position) FROM contract_versions v WHERE v.contract = d.contract AND v.position <= d.position) AS version
  FROM ${DOCUMENTS} d LEFT JOIN invoices i USING (number) WHERE d.position <= $1`;

/** What the journal must know of documents, beyond their own events, once it is more than one receivable account. */
export class PostedDocuments {
  private constructor(
    private readonly view: View,
    private readonly rows: Map<number, Row>,
    private readonly versions: Map<number, ContractState>,
  ) {}

  static async load(view: View): Promise<PostedDocuments> {
    const rows = await view.sql.rows<Row>(ROWS, [view.position]);
    const versions = await versionsAt(view.sql, [...new Set(rows.flatMap(({ version }) => version ?? []))]);
    return new PostedDocuments(view, new Map(rows.map((row) => [row.number, row])), versions);
  }

  get(number: number): Pick<Row, 'position' | 'label' | 'isCredit'> {
    return this.rows.get(number)!;
  }

  /** As they were when it was issued, so that its cash and its cancellation clear it under the same labels. */
  labelsOf(number: number): Labels {
    const { cancels, contract, version } = this.rows.get(number)!;
    if (cancels) return this.labelsOf(cancels);
    const terms = this.versions.get(version ?? 0)?.terms;
    return { contract: contract ?? undefined, year: terms?.effective.slice(0, 4), tags: terms?.tags };
  }

  /** For each of these documents of treaties. */
  async splitsOf(numbers: readonly number[]): Promise<Map<number, Split>> {
    const positions = [...new Set(numbers.map((number) => this.rows.get(number)!.adjustment))];
    const adjustments = await selectAdjustments(this.view, 'a.position = ANY($2)', positions);
    const terms = await versionsAt(
      this.view.sql,
      adjustments.map(({ inputs }) => inputs.terms),
    );
    const accounts = new Map<number, { adjustment: Adjustment; last?: Adjustment }>();
    for (const adjustment of adjustments) {
      const before = { ...this.view, position: adjustment.position };
      const last = hasSeveralPayers(adjustment) ? await billBefore(before, adjustment) : undefined;
      accounts.set(adjustment.position, { adjustment, last });
    }
    const splitOf = ({ adjustment: position, cancels, replaces, party }: Row): Split => {
      if (replaces) return splitOf(this.rows.get(replaces)!);
      if (cancels) {
        const { commission, losses } = splitOf(this.rows.get(cancels)!);
        return { commission: -commission, losses: -losses };
      }
      const { adjustment, last } = accounts.get(position!)!;
      return splitFor(terms.get(adjustment.inputs.terms)!, adjustment, last, party);
    };
    return new Map(numbers.map((number) => [number, splitOf(this.rows.get(number)!)]));
  }
}

function splitFor(
  { terms }: ContractState,
  adjustment: Adjustment,
  last: Adjustment | undefined,
  payer: string,
): Split {
  const lines = payerAccount(terms, adjustment, last, payer);
  const moved = (names: readonly string[]): Money =>
    sum(lines.filter(({ name }) => names.includes(name)).map(({ now }) => now));
  // Only the sum of what another system billed is known, so the items since then are not.
  if (moved(['billedElsewhere']) !== 0n) return { commission: 0n, losses: 0n };
  const toUs = terms.kind === 'treaty' && terms.side === 'ceded' ? 1n : -1n;
  return { commission: toUs * moved(COMMISSION_LINES), losses: toUs * moved(LOSS_LINES) };
}
