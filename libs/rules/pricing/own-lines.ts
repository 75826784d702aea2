import { ADD, DIVIDE, type Expression, FloatFunction, MULTIPLY, NEGATE, partsOf, SUBTRACT } from '#rules/expressions';
import {
  ADJUSTMENT,
  type Agreement,
  CannotRate,
  CLAIM_AMOUNTS,
  DAYS,
  daysIn,
  explained,
  type LossBasis,
  MAX_ADJUSTMENTS,
  type MeasuredClaim,
  type Rules,
  type Terms,
} from '#rules/rating';
import type { Losses, Plan } from './plan.js';

const { paid, incurred, alaePaid, alaeIncurred, recovered } = CLAIM_AMOUNTS;
const AMOUNTS = [paid, incurred, alaePaid, alaeIncurred, recovered];

const isLine = ({ node }: Expression): boolean => node.is === 'line';

/** Whether it is a fixed multiple of the claims' amounts, so that only their total matters. */
function isStraight({ node, operands, per }: Expression): boolean {
  if (node.is === 'input') return per === 'claim';
  if (node.is !== 'call') return operands.length > 0 && isStraight(operands[0]!);
  const { operator } = node;
  const [first, second] = operands as [Expression, Expression];
  if (operator === ADD || operator === SUBTRACT || operator === NEGATE) return operands.every(isStraight);
  if (operator === MULTIPLY && first.per === 'contract') return isStraight(second);
  return (operator === MULTIPLY || operator === DIVIDE) && second.per === 'contract' && isStraight(first);
}

function unmodelled({ node }: Expression): string | undefined {
  if (node.is !== 'input') return undefined;
  const { source, name, of } = node.input;
  const words: Record<string, string | undefined> = {
    column: `the column ${name}`,
    fact: `the fact ${name}`,
    before: `${name} in the adjustment before`,
    other: `${name} of ${of}`,
    claim: name === 'status' ? "each claim's status" : undefined,
  };
  return words[source];
}

/** A contract's own lines under a loss model, which gives the size of each loss and nothing else about it. */
export class OwnLines {
  /** The sums over all claims or occurrences that the total rests on. */
  readonly sums: Expression[];
  /** A custom contract may say in a line of this name what we bear. */
  readonly cededLoss?: Expression;
  /** The first line that reads single claims or occurrences, which a model of totals does not have. */
  readonly readsEach?: string;
  /** The first line that reads the number of the adjustment. */
  readonly readsAdjustment?: string;
  /** Whether they read the losses before the contract's cover, or any expense or recovery. */
  readonly readsGross: boolean;
  readonly readsAlae: boolean;
  /** Whether no formula can follow them, so that their figures are simulated. */
  readonly sampled: boolean;
  /** The bases on which they read losses. `mixed` is set where one sum reads both. */
  readonly bases = new Set<LossBasis | 'mixed'>();
  private readonly basisOfSum: (LossBasis | undefined)[];
  private readonly byClaim: FloatFunction;
  private readonly byOccurrence: FloatFunction;
  /** For each sum, the output of one of those two that it adds up. */
  private readonly sources: { perClaim: boolean; output: number }[];

  constructor(
    private readonly agreement: Agreement<Terms>,
    { sheet, total }: Rules,
    private readonly adjustment: number,
  ) {
    const own = sheet.entries.filter((entry) => entry.own);
    const ceded = own.find(({ name, line }) => name === 'cededLoss' && line.per === 'contract');
    this.cededLoss = agreement.terms.kind === 'custom' ? ceded?.line : undefined;
    const kinds = new Set(sheet.entries.filter((entry) => !entry.own).map(({ line }) => line));
    const parts = partsOf(this.cededLoss ? [total, this.cededLoss] : [total], (part) => kinds.has(part));
    const needed = new Set(parts);
    const firstLine = (test: (part: Expression) => unknown): { name: string; part: Expression } | undefined => {
      for (const { name, line } of own.filter((entry) => needed.has(entry.line))) {
        const part = partsOf(line.operands, isLine).find(test);
        if (part) return { name, part };
      }
      return undefined;
    };
    const blind = firstLine(unmodelled);
    if (blind) throw new CannotRate(`Line ${blind.name} reads ${unmodelled(blind.part)}, which no loss model gives.`);

    this.sums = parts.filter(({ node, per }) => node.is === 'sum' && per === 'contract');
    this.readsEach = firstLine((part) => this.sums.includes(part) && !isStraight(part))?.name;
    this.readsAdjustment = firstLine((part) => part === ADJUSTMENT)?.name;
    this.readsGross =
      this.sums.length > 0 || sheet.entries.some(({ name, line }) => name === 'losses' && needed.has(line));
    this.readsAlae = [alaePaid, alaeIncurred, recovered].some((amount) => needed.has(amount));
    this.sampled =
      this.readsEach !== undefined || parts.some(({ node }) => node.is === 'call' && node.operator.stepped);
    this.basisOfSum = this.sums.map((sum) => this.noteBasis(partsOf([sum])));
    if (agreement.terms.kind === 'treaty' && agreement.terms.settleLosses) this.bases.add('paid');

    const inOccurrence = parts.filter(({ node, per }) => node.is === 'sum' && per === 'occurrence');
    const ofClaims = [...inOccurrence, ...this.sums.filter(({ operands }) => operands[0]!.per === 'claim')];
    const ofOccurrences = this.sums.filter((sum) => !ofClaims.includes(sum));
    const added = (sums: Expression[]): Expression[] => sums.map(({ operands }) => operands[0]!);
    this.byClaim = new FloatFunction(AMOUNTS, added(ofClaims), this.given);
    this.byOccurrence = new FloatFunction(inOccurrence, added(ofOccurrences), this.given);
    this.sources = this.sums.map((sum) => {
      const perClaim = ofClaims.includes(sum);
      return { perClaim, output: (perClaim ? ofClaims : ofOccurrences).indexOf(sum) };
    });
  }

  readonly given = (part: Expression): number | undefined => {
    if (part === ADJUSTMENT) return this.adjustment;
    return part === DAYS ? daysIn(this.agreement, this.adjustment) : undefined;
  };

  none(): number[] {
    return this.sums.map(() => 0);
  }

  /** Adds one occurrence to `sums`, with its claims grown by a factor. Its paid and incurred amounts are the same. */
  add(sums: number[], claims: readonly MeasuredClaim[], factor = 1): number[] {
    const { byClaim, byOccurrence, sources } = this;
    const gathered = byOccurrence.inputs.fill(0);
    try {
      for (const { loss, alae, recovered } of claims) {
        byClaim.inputs[0] = byClaim.inputs[1] = factor * loss;
        byClaim.inputs[2] = byClaim.inputs[3] = factor * alae;
        byClaim.inputs[4] = factor * recovered;
        byClaim.run();
        for (let i = 0; i < gathered.length; i++) gathered[i]! += byClaim.outputs[i]!;
        sources.forEach(({ perClaim, output }, i) => (sums[i]! += perClaim ? byClaim.outputs[output]! : 0));
      }
      byOccurrence.run();
    } catch (error) {
      throw explained(error);
    }
    sources.forEach(({ perClaim, output }, i) => (sums[i]! += perClaim ? 0 : byOccurrence.outputs[output]!));
    return sums;
  }

  addLoss(sums: number[], loss: number): number[] {
    return this.add(sums, [{ loss, alae: 0, recovered: 0 }]);
  }

  /** An outcome that is only a total stands for one claim. `basis` is the one that the outcome is on. */
  sumsIn(outcome: Losses, basis: LossBasis): readonly number[] {
    const sums = outcome.sums ?? (outcome.gross === 0 ? this.none() : this.addLoss(this.none(), outcome.gross));
    const others = outcome.onOtherBasis?.sums;
    return others ? sums.map((sum, i) => ((this.basisOfSum[i] ?? basis) === basis ? sum : others[i]!)) : sums;
  }

  private noteBasis(parts: readonly Expression[]): LossBasis | undefined {
    const readsPaid = parts.includes(paid) || parts.includes(alaePaid);
    const readsIncurred = parts.includes(incurred) || parts.includes(alaeIncurred);
    if (readsPaid === readsIncurred) {
      if (readsPaid) this.bases.add('mixed');
      return undefined;
    }
    const basis = readsPaid ? 'paid' : 'incurred';
    this.bases.add(basis);
    return basis;
  }
}

/** The plan of a contract that is adjusted until it is closed. Its own lines must come to rest. */
export function refuseEndless(planAt: (adjustment: number) => Plan): Plan {
  const plan = planAt(MAX_ADJUSTMENTS);
  const line = plan.own!.readsAdjustment;
  if (line === undefined) return plan;
  const earlier = planAt(MAX_ADJUSTMENTS / 2);
  for (let gross = 1; gross < 1e12; gross *= 4) {
    const outcome = { gross, counted: plan.cover.counted(gross) };
    if (plan.settle(outcome).premium !== earlier.settle(outcome).premium) {
      throw new CannotRate(`Line ${line} changes with every adjustment, so it has no last value. State adjustments.`);
    }
  }
  return plan;
}
