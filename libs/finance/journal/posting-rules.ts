import { contractOf } from '#book/contracts';
import type { Settings } from '#book/settings';
import { Currency, type Day, type Money } from '#core';
import type { OldDocument, Settlement } from '#finance/cash';
import { type Issued, labelOf } from '#finance/invoicing';
import type { RecordedEvent } from '#platform/event-store';
import { type AccrualMove, moneyOf } from './accruals.js';
import type { PostedDocuments, Split } from './posted-documents.js';
import type { Labels, Posting, Voucher } from './voucher.js';

const USUAL_ACCRUAL_ACCOUNT = 'assets:accrued premium';

/** A voucher before it has its day, with what the review of a month must know of it. */
export interface Draft extends Omit<Voucher, 'entry' | 'date'> {
  /** By how much it raises the open items. */
  owed: Money;
  /** The day from which the open items count it, if that is not its document's. */
  openFrom?: Day;
  /** Whether the general ledger had it already. */
  isKnownToLedger?: boolean;
}

/** Any of the newer accounts turns tags on, as the journal has then left its first form anyway. */
export function hasTags({ journalTags, commissionAccount, lossAccount, payableAccount }: Settings): boolean {
  return journalTags ? journalTags === 'yes' : (commissionAccount ?? lossAccount ?? payableAccount) !== undefined;
}

export function splitsTreaties({ commissionAccount, lossAccount }: Settings): boolean {
  return (commissionAccount ?? lossAccount) !== undefined;
}

/** The account that holds a payer's open item. */
export function heldIn({ receivableAccount, payableAccount }: Settings, isCredit: boolean): string {
  return isCredit ? (payableAccount ?? receivableAccount) : receivableAccount;
}

/** How each kind of event posts, under the settings of its time. */
export class PostingRules {
  constructor(
    private readonly settings: Settings,
    /** Needed only for tags and payables. */
    private readonly documents: PostedDocuments | undefined,
  ) {}

  /** `split` comes with the settings that name its accounts, which for a cancellation are those of its document. */
  document(event: RecordedEvent<Issued>, split?: Split & Pick<Settings, 'commissionAccount' | 'lossAccount'>): Draft {
    const { number, type, payer, currency, issued, adjustment, cancels } = event.data;
    const contract = contractOf(event);
    const what = cancels ? `cancels D${cancels}` : `adjustment ${adjustment}`;
    const description = `${type === 'invoice' ? 'Invoice' : 'Credit note'} ${labelOf(event.data)}, ${contract}, ${what}`;
    const owed = Currency.of(currency).parse(event.data.amount);
    const premiumAccount = this.premiumAccount(event.data);
    const {
      commission = 0n,
      losses = 0n,
      commissionAccount = premiumAccount,
      lossAccount = premiumAccount,
    } = split ?? {};
    const labels = this.labelsOf(number);
    const postings = [
      { account: heldIn(this.settings, owed < 0n), amount: owed },
      { account: premiumAccount, amount: commission + losses - owed },
      { account: commissionAccount, amount: -commission },
      { account: lossAccount, amount: -losses },
    ].map((posting) => ({ ...posting, ...labels }));
    return { documentDate: issued, code: `D${number}`, description, payer, contract, currency, owed, postings };
  }

  /** Its revenue was posted by the old system, so only the balance comes in, on the day that it was taken over. */
  oldDocument({ data, effective }: RecordedEvent<OldDocument>): Draft {
    const { number, oldNumber, payer, contract, currency, cancels, issued } = data;
    const { openingAccount, receivableAccount, payableAccount } = this.settings;
    const owed = Currency.of(currency).parse(data.amount);
    const labels = this.labelsOf(number);
    return {
      documentDate: effective,
      code: `O${-number}`,
      description: `Open item ${oldNumber} ${cancels ? 'withdrawn' : 'taken over'}`,
      payer,
      contract,
      currency,
      owed,
      openFrom: issued,
      // A general ledger that has the old balances already names the receivable account for them.
      isKnownToLedger: openingAccount === receivableAccount || openingAccount === payableAccount,
      postings: [
        { account: heldIn(this.settings, owed < 0n), amount: owed, ...labels },
        { account: openingAccount, amount: -owed, ...labels },
      ],
    };
  }

  settlement({ data }: RecordedEvent<Settlement>): Draft {
    const { number, type, reverses, payer, currency, date, reference } = data;
    const money = (amount: string): Money => Currency.of(currency).parse(amount);
    const cleared = data.allocations.map(({ document, amount }): Posting => {
      const known = document === undefined ? undefined : this.documents?.get(document);
      const about = known && hasTags(this.settings) ? { ...this.labelsOf(document!), documents: [known.label] } : {};
      return { account: heldIn(this.settings, known?.isCredit ?? true), amount: -money(amount), ...about };
    });
    // The bank has one line, as its statement does.
    const other: Posting[] =
      (reverses?.type ?? type) === 'write-off'
        ? cleared.map((each) => ({ ...each, account: this.settings.writeOffAccount, amount: -each.amount }))
        : [
            {
              ...sharedLabels(cleared),
              account: this.settings.bankAccount,
              amount: money(data.amount),
              documents: cleared.flatMap(({ documents }) => documents ?? []),
            },
          ];
    const what = reverses
      ? `Reversal of ${reverses.type} C${reverses.number}`
      : type.charAt(0).toUpperCase() + type.slice(1);
    return {
      documentDate: date,
      code: `C${number}`,
      description: [what, reference].filter(Boolean).join(', '),
      payer,
      currency,
      owed: -money(data.amount),
      postings: [...other, ...cleared],
    };
  }

  /** It is no open item, and so never touches the receivable account. */
  accrual(move: AccrualMove): Draft {
    const { line, accrual, sign, day } = move;
    const { contract, year, tags, payer, currency } = line;
    const premiumAccount = this.premiumAccount(line);
    const { accrualAccount = USUAL_ACCRUAL_ACCOUNT, commissionAccount = premiumAccount } = this.settings;
    const amount = moneyOf(move, line.amount);
    const commission = moneyOf(move, line.commission);
    const labels = hasTags(this.settings) ? { contract, year, tags } : {};
    const postings = [
      { account: accrualAccount, amount },
      { account: premiumAccount, amount: commission - amount },
      { account: commissionAccount, amount: -commission },
    ].map((posting) => ({ ...posting, ...labels }));
    const { snapshot, valuation } = accrual.data;
    const description = `${sign > 0n ? 'Accrual' : 'Reversal of the accrual'} at ${valuation}, ${contract}`;
    return { documentDate: day, code: `A${snapshot}`, description, payer, contract, currency, owed: 0n, postings };
  }

  private labelsOf(document: number): Labels {
    return hasTags(this.settings) ? this.documents!.labelsOf(document) : {};
  }

  private premiumAccount({ kind, side }: Pick<Issued, 'kind' | 'side'>): string {
    if (side) return this.settings[`${side}Account`];
    if (kind === 'custom') return this.settings.customAccount;
    return kind === 'retro' ? this.settings.retroAccount : this.settings.deductibleAccount;
  }
}

function sharedLabels(postings: readonly Posting[]): Labels {
  const { contract, year, tags } = postings[0]!;
  return postings.every((each) => each.contract === contract) ? { contract, year, tags } : {};
}
