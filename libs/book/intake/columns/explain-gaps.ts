import { measuresIn } from './amount-headings.js';
import type { Evidence, Reading, Roles } from './evidence.js';
import type { Vector } from './figures.js';
import { hints } from './hints.js';
import type { Role } from './roles.js';
import type { Term } from './sums.js';

const MAX_GAPS = 4;

interface Gap {
  /** The total that the other columns do not add up to. */
  column: number;
  /** What it has more than they give, on each row. */
  excess: Vector;
}

/** The ways in which unknown columns make a reading tie: as more parts of a total, or as what it is net of. */
export function explainGaps(reading: Reading, evidence: Evidence, left = MAX_GAPS): Reading[] {
  if (reading.ties) return [reading];
  if (left === 0) return [];
  for (const gap of gapsIn(reading, evidence)) {
    const terms = evidence.explain(gap.excess, true) ?? cappedDeductible(gap, evidence);
    if (!terms || terms.some(({ column }) => reading.roles.has(column))) continue;
    let ways: Roles[] = [reading.roles];
    for (const term of terms) ways = ways.flatMap((roles) => accountFor(term, gap, roles, evidence)).slice(0, 16);
    ways = ways.filter((roles) => ![...evidence.columns.ignored].some((column) => roles.has(column)));
    return ways.flatMap((roles) => explainGaps(evidence.read(roles), evidence, left - 1));
  }
  return [];
}

function gapsIn({ rows, columns }: Reading, { figures }: Evidence): Gap[] {
  const gaps = new Map<number, bigint[]>();
  rows.forEach(({ conflicts = [] }, row) => {
    for (const { column: at, expected } of conflicts) {
      const column = columns[at]!;
      if (!gaps.has(column)) gaps.set(column, new Array<bigint>(rows.length).fill(0n));
      gaps.get(column)![row] = expected ? figures.amounts(column)[row]!.minus(expected).scaled(2) : 0n;
    }
  });
  return [...gaps].map(([column, excess]) => ({ column, excess }));
}

/** A column may show the policy's deductible on every row, of which a small claim uses only a part. */
function cappedDeductible({ column: total, excess }: Gap, evidence: Evidence): Term[] | undefined {
  const sign = excess.some((each) => each > 0n) ? 1 : -1;
  const stated = evidence.figures.cents(total);
  const column = evidence.unread.find((each) => {
    const deductibles = evidence.figures.cents(each);
    const fits = (gap: bigint, row: number): boolean => {
      const taken = BigInt(sign) * gap;
      const net = sign > 0 ? stated[row]! - taken : stated[row]!;
      return taken === deductibles[row] || (net === 0n && taken >= 0n && taken < deductibles[row]!);
    };
    return hints(evidence.heading(each), 'deductible', 'cession') && excess.every(fits);
  });
  return column === undefined ? undefined : [{ column, sign }];
}

function changed(roles: Roles, ...changes: [number, Role | undefined][]): Roles {
  return new Map([...roles, ...changes]);
}

function accountFor({ column, sign }: Term, gap: Gap, roles: Roles, evidence: Evidence): Roles[] {
  const heading = evidence.heading(column);
  const total = roles.get(gap.column);
  if (!total) return [roles];
  const negated = evidence.figures.signOf(column) < 0;
  const isTakenOff = negated ? sign > 0 : sign < 0;
  const isFellow = (role: Role | undefined): role is Role =>
    role?.measure === total.measure && (role.scope === 'alae') === (total.scope === 'alae');
  const rivals = [...roles].filter(([other, role]) => other !== gap.column && isFellow(role) && !role.part);
  const smaller = isTakenOff ? [gap.column] : rivals.map(([other]) => other);

  // Losses are rated from the ground up and to date, so a total that lacks such a part is set aside. One amount
  // that is taken off every claim is a deductible, whatever it is called.
  const amounts = evidence.figures.cents(column);
  const isFixed = isTakenOff && amounts.length > 1 && new Set(amounts).size === 1 && !hints(heading, 'recovery');
  const isAside = isFixed || hints(heading, 'deductible', 'cession', 'earlier', 'movement');
  if (isAside && smaller.length > 0)
    return [changed(roles, ...smaller.map((each): [number, undefined] => [each, undefined]))];
  // A total that holds more than the claims themselves is set aside too.
  if (hints(heading, 'forecast')) return isTakenOff ? [] : [changed(roles, [gap.column, undefined])];

  const isNetOfIt = isTakenOff || rivals.some(([, role]) => role!.net) || hints(heading, 'recovery');
  if (isNetOfIt && total.measure !== 'recovered') {
    if (total.scope === 'alae' || total.measure === 'reserve' || smaller.length === 0) return [];
    if (hints(heading, 'expense', 'kindOfExpense')) return [withExpense(roles, column, total, smaller)];
    const others = [...roles].filter(([, role]) => role?.measure === 'recovered');
    const parts = others.some(([, role]) => role!.part) ? [] : others;
    return [
      changed(
        roles,
        [column, { measure: 'recovered', scope: 'loss', part: true, negated }],
        ...parts.map(([other, role]): [number, Role] => [other, { ...role!, part: true }]),
        ...smaller.map((each): [number, Role] => [each, { ...roles.get(each)!, net: true }]),
      ),
    ];
  }
  if (isTakenOff && total.measure !== 'recovered') return [];
  return partsOf(heading, total, roles).map((role) =>
    withPart(roles, gap.column, column, { ...role, negated: total.negated }),
  );
}

/** The larger of two totals holds this expense, and the smaller does not. */
function withExpense(roles: Roles, column: number, total: Role, smaller: number[]): Roles {
  const larger = [...roles].filter(([other, role]) => role?.scope === 'loss' && !role.part && !smaller.includes(other));
  return changed(
    roles,
    [column, { measure: total.measure, scope: 'alae', part: true }],
    ...larger.map(([other, role]): [number, Role] => [other, { ...role!, scope: 'both' }]),
  );
}

/** What a column may be that is a part of a total. */
function partsOf(heading: string, total: Role, roles: Roles): Role[] {
  const scope = total.scope === 'alae' || hints(heading, 'expense', 'kindOfExpense') ? 'alae' : 'loss';
  if (total.measure !== 'incurred')
    return [{ measure: total.measure, scope: total.measure === 'recovered' ? 'loss' : scope }];
  const [said] = measuresIn(heading);
  const hasIncurredParts = [...roles.values()].some((role) => role?.measure === 'incurred' && role.part);
  if (said && said !== 'recovered') return [{ measure: said, scope }];
  if (hasIncurredParts) return [{ measure: 'incurred', scope }];
  if (scope === 'alae' && total.scope !== 'alae') return [{ measure: 'paid', scope }];
  return [
    { measure: 'paid', scope },
    { measure: 'reserve', scope },
  ];
}

function withPart(roles: Roles, total: number, column: number, part: Role): Roles {
  const fellows = [...roles].filter(
    ([other, role]) =>
      other !== total && role?.measure === part.measure && (role.scope === 'alae') === (part.scope === 'alae'),
  );
  // A column that stood alone for its measure is one part of it now.
  const alone = fellows.some(([, role]) => role!.part) ? [] : fellows;
  const whole = roles.get(total)!;
  return changed(
    roles,
    [column, { ...part, part: true }],
    ...alone.map(([other, role]): [number, Role] => [other, { ...role!, part: true }]),
    [total, part.scope === 'alae' && whole.scope === 'loss' ? { ...whole, scope: 'both' } : whole],
  );
}
