import type { Field, Values } from '../../parts/fields';

export const KINDS = ['retro', 'large-deductible', 'treaty'];

type Terms = Record<string, unknown>;

/** A term that is more than one value, and how it is written on one line. */
interface Term extends Field {
  read?: (text: string) => unknown;
  write?: (value: never) => string;
}

const parts = (text: string, mark: string): string[] =>
  text
    .split(mark)
    .map((part) => part.trim())
    .filter(Boolean);
const halves = (text: string): string[][] =>
  parts(text, ';').map((part) => /^(.*?)\s*:\s*([^:]*)$/.exec(part)?.slice(1) ?? [part]);
const plain = (...names: string[]): Term[] => names.map((name) => ({ name }));
const choice = (name: string, ...options: string[]): Term => ({ name, options: ['', ...options], none: 'Default' });
const flag = (name: string): Term => ({
  ...choice(name, 'yes', 'no'),
  read: (text) => text === 'yes',
  write: (value: boolean) => (value ? 'yes' : 'no'),
});
const list = (name: string, hint: string): Term => ({
  name,
  hint,
  read: (text) => parts(text, ';'),
  write: (values: string[]) => values.join('; '),
});
const pairs = (name: string, hint: string): Term => ({
  name,
  hint,
  read: halves,
  write: (rows: string[][]) => rows.map((row) => row.join(': ')).join('; '),
});
const json = (name: string, hint: string): Term => ({
  name,
  hint,
  read(text) {
    try {
      return JSON.parse(text) as unknown;
    } catch {
      // The server then says what the term takes.
      return text;
    }
  },
  write: (value) => JSON.stringify(value),
});

export const PARTIES: Term[] = [
  ...plain('id', 'counterparty'),
  { name: 'currency', hint: 'USD' },
  { name: 'effective', type: 'date' },
  { name: 'expiry', type: 'date', label: 'Expiry, not itself covered' },
];

export const SCHEDULE: Term[] = [
  { name: 'firstValuation', type: 'date' },
  ...plain('valuationEveryMonths', 'adjustments', 'depositPremium', 'rounding'),
  choice('lossBasis', 'incurred', 'paid'),
  choice('alae', 'excluded', 'inside', 'outside', 'pro-rata'),
  json('match', '{"member": "Acme"}'),
];

export const PRICE: Record<string, Term[]> = {
  retro: [
    ...plain(
      'standardPremium',
      'basicPremiumFactor',
      'basicPremium',
      'lossConversionFactor',
      'taxMultiplier',
      'taxRate',
      'minimumPremiumFactor',
      'maximumPremiumFactor',
    ),
    ...plain(
      'minimumPremium',
      'maximumPremium',
      'accidentLimit',
      'excessLossFactor',
      'excessLossPremium',
      'minimumRatableLoss',
      'maximumRatableLoss',
      'coverageLimit',
      'incurredFromAdjustment',
    ),
    list('developmentFactors', '0.06; 0.03'),
    list('lossDevelopmentFactors', '1.3; 1.1'),
    pairs('basicPremiumSchedule', '250000: 0.24; 750000: 0.19'),
    json('states', '[{"state": "NY", "standardPremium": 1}]'),
  ],
  'large-deductible': plain(
    'deductible',
    'disappearsAt',
    'aggregateLimit',
    'lossConversionFactor',
    'taxMultiplier',
    'incurredFromAdjustment',
  ),
  treaty: [
    choice('side', 'assumed', 'ceded'),
    ...plain(
      'share',
      'premium',
      'subjectPremium',
      'rate',
      'minimumPremium',
      'retention',
      'limit',
      'aggregateDeductible',
      'aggregateLimit',
    ),
    list('reinstatements', '0; 1'),
    flag('unlimitedReinstatements'),
    choice('reinstatementTime', 'days', 'months'),
    ...plain(
      'swing.basic',
      'swing.loading',
      'swing.minimum',
      'swing.maximum',
      'corridor.from',
      'corridor.to',
      'corridor.share',
      'lossRatioCap',
      'cedingCommission',
    ),
    pairs('slidingScale', '0.5: 0.35; 0.7: 0.22'),
    ...plain('profitCommission.share', 'profitCommission.margin', 'brokerage', 'carryForwardFrom'),
    flag('settleLosses'),
    choice('coverBasis', 'losses-occurring', 'risks-attaching'),
    list('subjectContracts', 'WC-1; WC-2'),
    {
      name: 'participants',
      hint: 'North Re: 0.6; South Re: 0.4',
      read: (text) => halves(text).map(([name, share]) => ({ name, share })),
      write: (rows: { name: string; share: string }[]) => rows.map(({ name, share }) => `${name}: ${share}`).join('; '),
    },
  ],
};

export function textOf({ name, write = String }: Term, terms: Terms): string | undefined {
  const value = name.split('.').reduce<unknown>((part, key) => (part as Terms | undefined)?.[key], terms);
  return value === undefined ? undefined : write(value as never);
}

export function filled(fields: readonly Term[], terms: Terms): Term[] {
  return fields.map((field) => ({ ...field, initial: textOf(field, terms) }));
}

export function termsOf(fields: readonly Term[], values: Values): Terms {
  const terms: Terms = {};
  for (const { name, read = (text: string) => text } of fields) {
    const [text, [first, second]] = [values[name]?.trim(), name.split('.') as [string, string?]];
    if (text) terms[first] = second ? { ...(terms[first] as Terms), [second]: read(text) } : read(text);
  }
  return terms;
}

/** Only what was edited is sent, so that a term which one line cannot hold exactly stays as it is. */
export function changesOf(fields: readonly Term[], before: Terms, values: Values): Terms {
  const now = termsOf(fields, values);
  const edited = fields.filter((field) => textOf(field, before) !== (values[field.name]?.trim() || undefined));
  return Object.fromEntries(edited.map(({ name }) => name.split('.')[0]!).map((name) => [name, now[name] ?? null]));
}
