import { line } from '#core';
import type { CommonTerms } from '../terms/common-terms.js';
import {
  type About,
  amount,
  choice,
  day,
  factor,
  factorOrColumn,
  type Figure,
  flag,
  group,
  type Inputs,
  limit,
  listOf,
  pairs,
  points,
  record,
  type Stated,
  text,
} from '../terms/term.js';
import { identifier } from '../terms/values.js';

const MAX_LOSS_RATIO = 20;
export const MAX_INURING = 1000;
export const USUAL_NOTICE = '0.5';
const EMPTY = 'The list is empty. Fill it, or leave the term out.';

const fraction = (about: About): Figure => factor(0, 1, about);
const lossRatio = (about: About): Figure => factor(0, MAX_LOSS_RATIO, about);
const share = (about: About): Figure =>
  fraction(about).with((schema) =>
    schema.refine((value) => value !== '0', 'It is 0. Give a share above 0, such as 0.25 for 25%.'),
  );

const participant = record(
  {
    name: text(line(300), { label: 'Name', help: 'Who is billed for this part.' }),
    share: share({ label: 'Share', help: 'Their signed share.' }),
  },
  {
    label: 'Participants',
    help: "The reinsurers and their shares, which add up to 1 or to the treaty's share. Each gets its own documents.",
    example: 'Alpha Re: 0.6; Beta Re: 0.4',
    unpriced: true,
  },
);

export const TREATY_TERMS = {
  side: choice(['assumed', 'ceded'], {
    label: 'Side',
    help: 'Whether we are the reinsurer or the cedant.',
    default: 'assumed',
    unpriced: true,
  }).optional(),
  share: share({ label: 'Share', help: 'Our part of the amounts, which are stated for 100%.' }).orElse('1'),
  coverBasis: choice(['losses-occurring', 'risks-attaching', 'claims-made'], {
    label: 'Cover basis',
    help: "Whether the loss date, the policy's start or the report date must lie in the term.",
    default: 'losses-occurring',
    unpriced: true,
  }).optional(),
  subjectContracts: listOf(
    text(identifier, {
      label: 'Subject contracts',
      help: 'Our own policies, whose recorded losses a ceded treaty covers.',
      example: 'WC-1; WC-2',
      unpriced: true,
    }),
    10_000,
  )
    .with((list) => list.min(1, EMPTY))
    .optional(),
  inuring: listOf(
    text(identifier, {
      label: 'Inuring',
      help: 'The treaties whose recoveries come off each claim first.',
      example: 'SURPLUS-1; QS-1',
      unpriced: true,
    }),
    MAX_INURING,
  )
    .with((list) => list.min(1, EMPTY))
    .optional(),
  cession: factorOrColumn(
    fraction({
      label: 'Cession',
      help: 'The part of each claim that is ceded, before any retention or limit. A surplus treaty reads it from a column.',
      default: '1',
      example: 'column: surplusShare',
    }),
    { label: 'Cession column', help: 'The loss-run column that gives it for each claim.' },
  ).optional(),
  risk: text(line(200), {
    label: 'Risk',
    help: 'The loss-run column that tells which claims of an occurrence fall on one risk.',
    default: 'Each claim is a risk',
    example: 'location',
    unpriced: true,
  }).optional(),
  riskRetention: amount({
    label: 'Risk retention',
    help: 'What the cedant keeps of each risk in an occurrence.',
  }).optional(),
  riskLimit: limit({ label: 'Risk limit', help: 'The most that it pays for one risk in an occurrence.' }).optional(),
  premium: amount({ label: 'Premium', help: 'A flat premium.', unpriced: true }).optional(),
  subjectPremium: amount({ label: 'Subject premium', help: "The cedant's premium, until it is adjusted." }).optional(),
  rate: fraction({ label: 'Rate', help: 'The premium as a part of the subject premium.' }).orElse('1'),
  minimumPremium: amount({ label: 'Minimum premium', help: 'The least that the rate gives.' }).optional(),
  swing: group(
    {
      basic: amount({ label: 'Swing basic', help: 'The premium with no losses.', unpriced: true }).orElse('0'),
      loading: factor(0, 10, { label: 'Swing loading', help: 'What the losses in the layer are multiplied by.' }),
      minimum: amount({ label: 'Swing minimum', help: 'The least premium.' }).optional(),
      maximum: limit({ label: 'Swing maximum', help: 'The most premium.' }).optional(),
    },
    { label: 'Swing', help: 'A premium that follows the losses.' },
  ).optional(),
  retention: amount({ label: 'Retention', help: 'What the cedant keeps of each occurrence.' }).optional(),
  limit: limit({ label: 'Limit', help: 'The most that it pays for one occurrence.' }).optional(),
  aggregateDeductible: amount({
    label: 'Aggregate deductible',
    help: 'What the cedant keeps of the sum in the layer.',
  }).optional(),
  aggregateLimit: limit({ label: 'Aggregate limit', help: 'The most that it pays in the term.' }).optional(),
  aggregateDeductibleRatio: lossRatio({
    label: 'Aggregate deductible ratio',
    help: 'The aggregate deductible, as a multiple of the subject premium.',
  }).optional(),
  aggregateLimitRatio: lossRatio({
    label: 'Aggregate limit ratio',
    help: 'The aggregate limit, as a multiple of the subject premium. With an amount too, the lower holds.',
  }).optional(),
  reinstatements: listOf(
    factor(0, 10, {
      label: 'Reinstatements',
      help: 'The rate of each, 0 for a free one.',
      default: 'Free, without end',
      example: '0; 1',
    }),
    100,
  ).optional(),
  unlimitedReinstatements: flag({ label: 'Unlimited reinstatements', help: 'The last rate repeats.' }).optional(),
  reinstatementTime: choice(['days', 'months'], {
    label: 'Reinstatement time',
    help: 'Scales each reinstatement by the part of the term that is left. A part month counts as a whole one.',
  }).optional(),
  reinstatementBasis: choice(['incurred', 'paid'], {
    label: 'Reinstatement basis',
    help: 'Which losses the reinstatement premium follows.',
    default: 'The loss basis',
    unpriced: true,
  }).optional(),
  corridor: group(
    {
      from: lossRatio({ label: 'Corridor from', help: 'The loss ratio at which it begins.' }),
      to: lossRatio({ label: 'Corridor to', help: 'The loss ratio at which it ends.' }),
      share: fraction({ label: 'Corridor share', help: 'The part of it that the cedant keeps.' }).orElse('1'),
    },
    { label: 'Corridor', help: 'A band of loss ratios that the cedant bears.' },
  ).optional(),
  lossRatioCap: lossRatio({
    label: 'Loss ratio cap',
    help: 'The most ceded loss, as a multiple of the premium.',
  }).optional(),
  cedingCommission: fraction({
    label: 'Ceding commission',
    help: 'A part of the premium. With a sliding scale it is only provisional.',
  }).orElse('0'),
  slidingScale: points(
    lossRatio({ label: 'Loss ratio', help: 'Ceded loss over premium.' }),
    fraction({ label: 'Commission', help: 'A part of the premium.' }),
    {
      label: 'Sliding scale',
      help: 'The commission at each loss ratio. It is flat beyond the ends.',
      example: '0.4: 0.35; 0.7: 0.2',
    },
  )
    .with((list) => list.min(2, 'Give at least two points, or use cedingCommission alone.'))
    .optional(),
  profitCommission: group(
    {
      share: fraction({ label: 'Profit commission share', help: "The cedant's part of the profit." }),
      margin: fraction({
        label: 'Profit commission margin',
        help: "The reinsurer's expenses, as a part of the premium.",
      }).orElse('0'),
    },
    { label: 'Profit commission', help: "Returns a part of the reinsurer's profit." },
  ).optional(),
  carryForwardFrom: text(identifier, {
    label: 'Carry forward from',
    help: "The previous year's treaty, whose loss beyond the scale and whose deficit this one takes over.",
    unpriced: true,
  }).optional(),
  broker: text(line(300), {
    label: 'Broker',
    help: 'Who placed it. The documents name them.',
    default: 'The counterparty, if there are participants and it is not one of them',
    unpriced: true,
  }).optional(),
  brokerage: fraction({
    label: 'Brokerage',
    help: 'A part of the premium and reinstatement premium, which the reinsurer bears.',
  }).optional(),
  settleLosses: flag({
    label: 'Settle losses',
    help: 'The account also settles the ceded loss on paid amounts.',
    unpriced: true,
  }).optional(),
  participants: listOf(participant, 200)
    .with((list) => list.min(1, EMPTY))
    .optional(),
  instalments: pairs(
    day({ label: 'Date', help: 'When it is billed.' }),
    limit({ label: 'Amount', help: 'For 100%.' }),
    {
      label: 'Instalments',
      help: 'The dates and amounts in which the deposit premium is billed here.',
      default: 'The deposit is billed elsewhere',
      example: '2025-01-01: 50000; 2025-07-01: 50000',
      unpriced: true,
    },
  )
    .with((list) => list.min(1, EMPTY))
    .optional(),
  noticeAt: fraction({
    label: 'Notice at',
    help: 'The part of a retention from which reinsurers must be told of a loss.',
    default: USUAL_NOTICE,
    unpriced: true,
  }).optional(),
};

export type TreatyTerms = CommonTerms & Stated<typeof TREATY_TERMS> & { kind: 'treaty' };
export type TreatyInputs = Inputs<typeof TREATY_TERMS>;
