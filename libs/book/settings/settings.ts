import { z } from 'zod';
import { EventType, readStream, type RecordedEvent, type View } from '#platform/event-store';
import { Currency, line, Ratio, strict } from '#core';
import { emailSchema } from './email.js';
import { isSlip, SLIPS, slipsIn } from './slips.js';

export const SETTINGS_STREAM = 'settings';

// Two spaces end a name in a plain-text journal, and these marks mean a comment, a status or a virtual posting.
const account = line(200).refine(
  (name) => !/\s\s|[^\S ]|;|^[*!([#]/.test(name),
  'An account name has no semicolon or double space, and does not start with * ! # ( or [.',
);

const threshold = z.preprocess(
  (input) => (typeof input === 'number' ? String(input) : input),
  line(2000).refine(
    (text) => thresholdsIn(text) !== undefined,
    'Give an amount such as 50000, or one for each currency, such as "USD 50000; JPY 7000000".',
  ),
);

const wholeNumber = (what: string, min: number, max: number): z.ZodType<number, number | string> =>
  z
    .union([z.number(), z.string().regex(/^\d+$/).transform(Number)], `Give ${what}.`)
    .pipe(z.number().int().min(min).max(max));

const slips = line(500).refine(
  (text) => text === 'all' || slipsIn(text).every(isSlip),
  `Give "all", or some of these with semicolons between: ${SLIPS.join('; ')}.`,
);

const shape = {
  issuerName: line(300),
  issuerAddress: line(500).describe('Lines are separated by semicolons'),
  issuerContact: line(300),
  issuerTaxId: line(100),
  issuerEmail: emailSchema.describe('The address that messages come from'),
  paymentInstructions: line(1000),
  paymentDays: wholeNumber('a number of days', 0, 365),
  firstDocumentNumber: wholeNumber('a whole number', 1, 1_000_000_000).describe('Where our numbers start, or go on'),
  documentPrefix: line(20)
    .regex(/^[A-Za-z][\w/.-]*$/, 'Start with a letter, and use letters, digits and - _ / . only.')
    .describe('What stands before the number on later documents'),
  approvalThreshold: threshold.describe('A larger adjustment waits for approval'),
  secondPersonThreshold: threshold.describe('A larger refund, write-off or undoing waits for a second person'),
  refuseSlips: slips.describe('The warnings that refuse instead: all, or their codes'),
  fonts: line(2000).describe('Font files for letters that no installed font has, with semicolons between'),
  mailKilobytes: wholeNumber('a number of kilobytes', 10, 50_000).describe('A larger message is split'),
  collateralNoticeDays: wholeNumber('a number of days', 0, 730).describe(
    'How long before it lapses to warn of collateral',
  ),
  receivableAccount: account,
  bankAccount: account,
  retroAccount: account,
  deductibleAccount: account,
  customAccount: account,
  assumedAccount: account,
  cededAccount: account,
  writeOffAccount: account,
  openingAccount: account,
  commissionAccount: account.describe("For a treaty's commissions and brokerage"),
  lossAccount: account.describe("For a treaty's settled losses and its commutation"),
  payableAccount: account.describe('For credit notes, and money held on account'),
  accrualAccount: account.describe('For the premium that a snapshot accrues'),
  journalTags: z
    .enum(['yes', 'no'], 'Give yes or no.')
    .describe('Whether lines carry their contract, year, tags and documents'),
};

const DEFAULTS = {
  paymentDays: 30,
  receivableAccount: 'assets:receivable',
  bankAccount: 'assets:bank',
  retroAccount: 'revenues:retro premium',
  deductibleAccount: 'revenues:deductible reimbursements',
  customAccount: 'revenues:other contracts',
  assumedAccount: 'revenues:assumed reinsurance',
  cededAccount: 'expenses:ceded reinsurance',
  writeOffAccount: 'expenses:write-offs',
  openingAccount: 'equity:opening balances',
};

export const settingsSchema = z.object(shape).partial();
export type Settings = z.output<typeof settingsSchema> & typeof DEFAULTS;

/** Null puts a setting back to its default. */
export type SettingChanges = { [Name in keyof Settings]?: Settings[Name] | null };
export const settingChanges = strict(
  Object.fromEntries(Object.entries(shape).map(([name, schema]) => [name, schema.nullish()])),
) as z.ZodType<SettingChanges>;

export const SettingsChanged = new EventType<{ changes: SettingChanges }>('SettingsChanged', {
  describe: ({ changes }) =>
    Object.entries(changes)
      .map(([name, value]) => `${name} = ${value ?? '(default)'}`)
      .join(', '),
});

export function foldSettings(events: readonly RecordedEvent[]): Settings {
  const changes = SettingsChanged.among(events).reduce<SettingChanges>(
    (all, { data }) => ({ ...all, ...data.changes }),
    {},
  );
  return { ...DEFAULTS, ...Object.fromEntries(Object.entries(changes).filter(([, value]) => value !== null)) };
}

export async function readSettings(view: View): Promise<Settings> {
  return foldSettings(await readStream(view, SETTINGS_STREAM));
}

/** By currency. The empty code stands for every currency that is not named. */
function thresholdsIn(text: string): Map<string, Ratio> | undefined {
  const thresholds = new Map<string, Ratio>();
  for (const part of text.split(';')) {
    const [, code = '', amount] = /^(?:([A-Z]{3}) ?)?(\d{1,15}(?:\.\d{1,4})?)$/.exec(part.trim()) ?? [];
    if (amount === undefined || thresholds.has(code) || (code !== '' && !Currency.isKnown(code))) return undefined;
    thresholds.set(code, Ratio.of(amount));
  }
  return thresholds;
}

/** A currency that the thresholds leave out is never waved through. */
export function exceeds(threshold: string | undefined, currency: string, amounts: readonly string[]): boolean {
  if (threshold === undefined) return false;
  const thresholds = thresholdsIn(threshold)!;
  const limit = thresholds.get(currency) ?? thresholds.get('') ?? Ratio.ZERO;
  return amounts.some((amount) => Ratio.of(amount.replace('-', '')).compare(limit) > 0);
}
