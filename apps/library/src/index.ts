import { z } from 'zod';
import { checkInput, Currency, daySchema, parseInput, Refusal, strict } from '#core';
import {
  attachesBy,
  CannotRate,
  type Claim as ExactClaim,
  checkTerms,
  converted,
  currencySchema,
  daysIn,
  figuresOf,
  identifier,
  keptColumnsOf,
  looseAmount,
  looseNumber,
  rate as rateCase,
  type Rating,
  readsOf,
  type Terms,
} from '#rules/rating';

export { scr, type ScrRequest } from '#rules/forecast';
export { type Discount, discount, type DiscountRequest, type Price, price, type PriceRequest } from '#rules/pricing';
export { Refusal } from '#core';
export type { Scr } from '#rules/solvency';

type Amount = string | number;

/** A claim at one valuation. Amounts are to date and before recoveries. */
export interface Claim {
  claim: string;
  occurrence?: string;
  lossDate?: string;
  /** Needed under claims-made cover. */
  reportDate?: string;
  /** The default is the contract's. Another needs its rate in `exchangeRates`. */
  currency?: string;
  paid?: Amount;
  reserve?: Amount;
  /** The default is paid plus reserve. */
  incurred?: Amount;
  alaePaid?: Amount;
  alaeReserve?: Amount;
  recovered?: Amount;
  /** For a contract's own lines: its status, and each column that the contract reads. */
  status?: string;
  columns?: Record<string, string | number>;
}

export interface RateRequest {
  /** Terms as for `retro import contracts`. */
  contract: Record<string, unknown>;
  claims: Claim[];
  /** Which adjustment it is, for terms that change with it. The default is 1. */
  adjustment?: number;
  /** The value of each fact that the contract lists. */
  facts?: Record<string, string | number>;
}

/** Amounts are exact decimal text. */
export interface Rated extends Pick<Rating, 'total' | 'worksheet' | 'warnings'> {
  figures: Record<string, string>;
}

const amount = looseAmount.optional();
const claimSchema = strict({
  claim: identifier,
  occurrence: identifier.optional(),
  lossDate: daySchema.optional(),
  reportDate: daySchema.optional(),
  currency: currencySchema.optional(),
  paid: amount,
  reserve: amount,
  incurred: amount,
  alaePaid: amount,
  alaeReserve: amount,
  recovered: amount,
  status: identifier.optional(),
  columns: z.record(z.string(), z.union([z.string().max(200), z.number()])).optional(),
});
const requestSchema = strict({
  contract: z.unknown(),
  claims: z
    .array(claimSchema)
    .max(2_000_000)
    .refine(
      (all) => new Set(all.map(({ claim }) => claim)).size === all.length,
      'A claim stands twice. Give each once.',
    ),
  adjustment: z.number().int().min(1).max(1200).default(1),
  facts: z.record(z.string(), looseNumber).optional(),
});

/** The columns that the contract lists, as a loss run would give them. */
function columnsOf(claim: string, given: Claim['columns'] = {}, terms: Terms): Record<string, string> | undefined {
  const kept = keptColumnsOf(terms);
  if (!kept) return undefined;
  const listed = Object.entries(kept).filter(([name]) => Object.hasOwn(given, name));
  const texts = listed.map(([name, type]): [string, string] => {
    if (type === 'text') return [name, String(given[name]).trim()];
    const checked = checkInput(looseNumber, given[name]);
    if ('value' in checked) return [name, checked.value];
    throw new Refusal('invalid-input', `Claim ${claim}, column ${name}: ${checked.faults[0]!.message}`);
  });
  return Object.fromEntries(texts);
}

function exactClaim(given: z.output<typeof claimSchema>, terms: Terms): ExactClaim {
  const {
    paid,
    reserve,
    incurred,
    alaePaid,
    alaeReserve,
    recovered,
    columns,
    currency = terms.currency,
    ...names
  } = given;
  const money = (...parts: (string | undefined)[]): bigint | undefined =>
    parts.includes(undefined) ? undefined : parts.reduce((sum, part) => sum + Currency.of(currency).parse(part!), 0n);
  const amounts = {
    paid: money(paid),
    incurred: money(incurred) ?? money(paid, reserve),
    alaePaid: money(alaePaid),
    alaeIncurred: money(alaePaid ?? '0', alaeReserve),
    recovered: money(recovered),
  };
  const claim = { ...names, columns: columnsOf(names.claim, columns, terms), ...amounts };
  return currency === terms.currency ? claim : converted({ ...claim, original: { currency, ...amounts } }, terms);
}

/** All that is owed under a contract at one valuation. It throws a `Refusal` that names the place and the cure. */
export function rate(request: RateRequest): Rated {
  const { contract, claims, adjustment, facts } = parseInput(requestSchema, request);
  const checked = checkTerms(contract);
  if ('faults' in checked) throw new Refusal('invalid-contracts', 'The terms are not valid.', checked.faults);
  const terms = checked.value;
  if (terms.kind === 'treaty' && (terms.carryForwardFrom ?? terms.coverBasis === 'risks-attaching')) {
    throw new Refusal(
      'invalid-contracts',
      'A carry-forward or risks attaching needs other contracts. Rate it in a ledger.',
    );
  }
  if (terms.kind === 'treaty' && terms.inuring) {
    throw new Refusal(
      'invalid-contracts',
      'Inuring needs the other treaties. Rate it in a ledger, or with retro rate.',
    );
  }
  const unreported = attachesBy(terms) === 'reportDate' ? claims.find(({ reportDate }) => !reportDate) : undefined;
  if (unreported)
    throw new Refusal(
      'invalid-input',
      `Claim ${unreported.claim} has no reportDate, which claims-made cover needs. Give it.`,
    );
  const reads = readsOf(terms);
  if (reads.others.length > 0 || (reads.before && adjustment > 1)) {
    throw new Refusal('invalid-contracts', 'FROM and PREVIOUS need other adjustments. Rate it in a ledger.');
  }
  const exact = claims.map((claim) => exactClaim(claim, terms));
  const days = reads.names.has('days') ? daysIn({ terms }, adjustment) : undefined;
  try {
    const { total, worksheet, warnings } = rateCase({ contract: { terms }, claims: exact, adjustment, facts, days });
    return { total, figures: figuresOf(worksheet), worksheet, warnings };
  } catch (error) {
    throw error instanceof CannotRate ? new Refusal('cannot-rate', error.message) : error;
  }
}
