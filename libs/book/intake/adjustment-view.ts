import { z } from 'zod';

export const moneyText = z.string().meta({ description: 'Decimal text', examples: ['1234.50'] });
export const dayText = z.string().meta({ format: 'date' });

const balance = {
  total: moneyText.describe('All that is owed under the contract at this valuation'),
  billed: moneyText.describe('What was billed before'),
  amount: moneyText.describe('total less billed. Positive means that the counterparty pays us'),
};

const sharing = {
  share: z.string().optional(),
  key: z.string().optional().describe('For a member of a group, what its part is in proportion to'),
};

export const lineSchema = z.object({
  name: z.string(),
  amount: moneyText,
  formula: z.string(),
  own: z.boolean().optional().describe("Set for one of the contract's own lines"),
  label: z.string().optional(),
  as: z.enum(['factor']).optional().describe('Set where the amount is not money'),
  per: z.enum(['claim', 'occurrence']).optional().describe('Set where the amount is a sum over them all'),
});

/** An adjustment as every door shows it. */
export const ratedSchema = z.object({
  contract: z.string(),
  number: z.number(),
  valuation: dayText.describe('The day on which the losses were valued'),
  currency: z.string(),
  ...balance,
  figures: z.record(z.string(), moneyText),
  kind: z.string(),
  basis: z.enum(['incurred', 'paid']),
  deposit: moneyText.describe('What was billed elsewhere: the deposit, or all up to the opening'),
  opening: z.number().optional().describe('After a takeover, the last adjustment that was made elsewhere'),
  depositPayers: z
    .array(z.object({ name: z.string(), ...sharing }))
    .optional()
    .describe('The participants or members who were billed the deposit'),
  parts: z.array(z.object({ payer: z.string(), ...sharing, ...balance })),
  account: z
    .array(z.object({ name: z.string(), toDate: moneyText, before: moneyText, now: moneyText, deposit: moneyText }))
    .optional()
    .describe("A treaty's technical account, from the reinsurer's side"),
  worksheet: z.array(lineSchema),
  limited: z.array(
    z.object({ occurrence: z.string(), claims: z.array(z.string()), loss: moneyText, counted: moneyText }),
  ),
  excluded: z.array(z.object({ claim: z.string(), policy: z.string().optional(), reason: z.string() })),
  warnings: z.array(z.string()),
});

export type Rated = z.output<typeof ratedSchema>;
