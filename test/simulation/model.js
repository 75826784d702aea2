// What the ledger should hold, from the written rules alone. It shares no code with the product. Amounts are cents.
export const THRESHOLD = 4_000_000n;
export const PERIODS = 4;

const least = (a, b) => (a < b ? a : b);
const most = (a, b) => (a > b ? a : b);
const thousandths = (amount, factor) => (amount * factor + 500n) / 1000n;

function premium({ standard, basic, conversion, limit }, claims) {
  const limited = claims.reduce((sum, claim) => sum + least(claim, limit), 0n);
  const taxed = thousandths(basic + thousandths(limited, conversion), 1045n);
  return least(most(taxed, thousandths(standard, 500n)), thousandths(standard, 1800n));
}

export class ModelContract {
  /** For each period that has losses, its claims. A restatement puts another list in its place. */
  losses = [];
  adjustments = [];
  documents = [];
  paid = 0n;

  constructor(id, terms) {
    Object.assign(this, { id, terms });
  }

  get latest() {
    return this.adjustments.at(-1);
  }

  get isOutdated() {
    const { latest } = this;
    return latest !== undefined && (latest.terms !== this.terms || latest.claims !== this.losses[latest.number - 1]);
  }

  run() {
    if (this.isOutdated) {
      if (this.latest.status === 'awaiting-approval') this.latest.status = 'replaced';
      this.rate(this.latest.number);
    }
    while (this.latest?.status !== 'awaiting-approval' && this.losses[this.latest?.number ?? 0])
      this.rate((this.latest?.number ?? 0) + 1);
  }

  rate(number) {
    const [{ terms }, claims] = [this, this.losses[number - 1]];
    const total = premium(terms, claims);
    const amount = total - this.documents.reduce((sum, each) => sum + each, terms.standard);
    this.adjustments.push({ number, terms, claims, total, amount, status: 'awaiting-approval' });
    if (most(amount, -amount) <= THRESHOLD) this.decide(true);
  }

  decide(approved) {
    const { latest } = this;
    latest.status = !approved ? 'rejected' : latest.amount === 0n ? 'nil' : 'invoiced';
    if (latest.status === 'invoiced') this.documents.push(latest.amount);
  }
}
