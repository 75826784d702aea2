// What the ledger should hold, from the written rules alone. It shares no code with the product. Amounts are cents.
export const THRESHOLD = 4_000_000n;
export const PERIODS = 4;

const least = (a, b) => (a < b ? a : b);
const most = (a, b) => (a > b ? a : b);
export const sum = (amounts) => amounts.reduce((all, each) => all + each, 0n);
const divided = (amount, by) => (2n * amount + by) / (2n * by);
const thousandths = (amount, factor) => divided(amount * factor, 1000n);

export function retroTotal({ standard, basic, limit }, claims) {
  const limited = sum(claims.map((claim) => least(claim, limit)));
  const taxed = thousandths(basic + thousandths(limited, 1100n), 1045n);
  return least(most(taxed, thousandths(standard, 500n)), thousandths(standard, 1800n));
}

/** A line of its own adds 2% of the unlimited losses. */
export const totalWithFee = (terms, claims) => retroTotal(terms, claims) + thousandths(sum(claims), 20n);

/** 40%, less a commission of 30% and half of the profit. */
export function quotaShareTotal({ premium }, claims) {
  const ours = thousandths(premium, 400n);
  const net = ours - thousandths(ours, 300n);
  return net - thousandths(most(0n, net - thousandths(sum(claims), 400n)), 500n);
}

/** On what that quota share leaves, with one reinstatement at 100%. */
export function layerTotal({ premium, retention, limit }, claims) {
  const used = sum(claims.map((claim) => least(most(0n, claim - thousandths(claim, 400n) - retention), limit)));
  return premium + divided(premium * least(used, limit), limit);
}

/** By largest remainder, of shares in thousandths. */
function split(amount, shares) {
  const parts = shares.map((share) => (amount * share) / 1000n);
  const inTurn = [...shares.keys()].sort((a, b) =>
    Number(((amount * shares[b]) % 1000n) - ((amount * shares[a]) % 1000n)),
  );
  for (const i of inTurn.slice(0, Number(amount - sum(parts)))) parts[i] += 1n;
  return parts;
}

export class ModelContract {
  adjustments = [];
  documents = [];
  /** The periods that have ever been rejected. */
  rejected = new Set();

  /**
   * `payers` maps names to shares. `billedElsewhere` is the deposit or the opening, and `first` the first period to rate here.
   * `losses` has the claims of each period, from 0, and is one list for all the treaties of a programme.
   */
  constructor({ id, terms, totalOf, payers, billedElsewhere, first = 1, losses = [], below }) {
    Object.assign(this, { id, terms, totalOf, payers, billedElsewhere, first, losses, below });
  }

  /** The adjustments that have not been withdrawn. */
  get course() {
    return this.adjustments.filter(({ withdrawn }) => !withdrawn);
  }

  get latest() {
    return this.course.at(-1);
  }

  get standingDocuments() {
    return this.documents.filter(({ cancels, cancelled }) => !cancels && !cancelled);
  }

  get isOutdated() {
    const { latest } = this;
    return (
      latest !== undefined &&
      (latest.terms !== this.terms || latest.below !== this.below?.terms || this.isRestated(latest))
    );
  }

  isRestated({ number, claims }) {
    return claims !== this.losses[number - 1];
  }

  run() {
    const { latest } = this;
    const billed = this.course.findLast(({ status }) => status === 'invoiced' || status === 'nil');
    if (latest?.status === 'rejected' && billed?.number < latest.number && this.isRestated(billed))
      this.rate(billed.number);
    else if (this.isOutdated) {
      if (latest.status === 'awaiting-approval') latest.status = 'replaced';
      this.rate(latest.number);
    }
    const next = () => (this.latest ? this.latest.number + 1 : this.first);
    while (this.latest?.status !== 'awaiting-approval' && this.losses[next() - 1]) this.rate(next());
  }

  rate(number) {
    const [{ terms }, claims] = [this, this.losses[number - 1]];
    const total = this.totalOf(terms, claims);
    const [owed, before] = [total, this.billedElsewhere].map((amount) => split(amount, Object.values(this.payers)));
    const billedTo = (payer) => sum(this.documents.filter((each) => each.payer === payer).map(({ amount }) => amount));
    const parts = Object.keys(this.payers)
      .map((payer, i) => ({ payer, amount: owed[i] - before[i] - billedTo(payer) }))
      .filter(({ amount }) => amount !== 0n);
    this.adjustments.push({
      number,
      terms,
      below: this.below?.terms,
      claims,
      total,
      parts,
      status: 'awaiting-approval',
    });
    const amount = sum(parts.map((part) => part.amount));
    if (parts.length === 0 || (most(amount, -amount) <= THRESHOLD && !this.rejected.has(number))) this.decide(true);
  }

  decide(approved) {
    const adjustment = this.latest;
    adjustment.status = !approved ? 'rejected' : adjustment.parts.length === 0 ? 'nil' : 'invoiced';
    if (approved) this.documents.push(...adjustment.parts.map((part) => ({ ...part, adjustment })));
    else this.rejected.add(adjustment.number);
  }

  cancel(document) {
    document.cancelled = true;
    this.documents.push({ payer: document.payer, amount: -document.amount, cancels: document });
  }

  reissue(document) {
    this.cancel(document);
    this.documents.push({ payer: document.payer, amount: document.amount, adjustment: document.adjustment });
  }

  withdrawFrom(number) {
    const { course } = this;
    for (const adjustment of course.slice(course.findIndex((each) => each.number === number)))
      adjustment.withdrawn = true;
    for (const document of this.standingDocuments) if (document.adjustment.withdrawn) this.cancel(document);
  }
}
