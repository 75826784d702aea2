import type { AmountHeading, Measure } from './amount-headings.js';

/** What an amount column holds. */
export interface Role {
  /** `deducted` is a deductible that the other amounts are net of. */
  measure: Measure | 'deducted';
  /** `both` is loss and ALAE together. */
  scope: 'loss' | 'alae' | 'both';
  /** Recoveries are already taken off. */
  net?: boolean;
  /** It adds up with the other parts of the same measure and scope. */
  part?: boolean;
  /** Recoveries written as negative amounts. */
  negated?: boolean;
}

/** The amount columns that `--map` can name. */
export const ROLES: Record<string, Role> = {
  paid: { measure: 'paid', scope: 'loss' },
  reserve: { measure: 'reserve', scope: 'loss' },
  incurred: { measure: 'incurred', scope: 'loss' },
  alaePaid: { measure: 'paid', scope: 'alae' },
  alaeReserve: { measure: 'reserve', scope: 'alae' },
  alaeIncurred: { measure: 'incurred', scope: 'alae' },
  recovered: { measure: 'recovered', scope: 'loss' },
  negativeRecovered: { measure: 'recovered', scope: 'loss', negated: true },
  deductible: { measure: 'deducted', scope: 'loss' },
  paidWithAlae: { measure: 'paid', scope: 'both' },
  reserveWithAlae: { measure: 'reserve', scope: 'both' },
  incurredWithAlae: { measure: 'incurred', scope: 'both' },
  netPaid: { measure: 'paid', scope: 'loss', net: true },
  netIncurred: { measure: 'incurred', scope: 'loss', net: true },
  netPaidWithAlae: { measure: 'paid', scope: 'both', net: true },
  netIncurredWithAlae: { measure: 'incurred', scope: 'both', net: true },
};

export function nameOfRole(role: Role | undefined): string {
  const same = (other: Role): boolean =>
    other.measure === role?.measure &&
    other.scope === role.scope &&
    !other.net === !role.net &&
    !other.negated === !role.negated;
  return Object.entries(ROLES).find(([, other]) => same(other))?.[0] ?? 'ignore';
}

/** A role that a column may have. One that is `unlikely` is taken only if the figures rule out the others. */
export interface Option {
  role?: Role;
  unlikely?: boolean;
}

export interface AmountColumn {
  index: number;
  heading: string;
  options: Option[];
}

/** The roles that a heading allows, given the file's other amount headings. */
export function optionsFor(own: AmountHeading, heading: string, all: readonly AmountHeading[]): Option[] {
  const options = optionsToDate(own, heading, all);
  return own.period
    ? options.map(({ role, unlikely }) => ({ role: role && { ...role, part: true }, unlikely }))
    : options;
}

function optionsToDate(own: AmountHeading, heading: string, all: readonly AmountHeading[]): Option[] {
  const others = all.filter((other) => other !== own);
  const { measure = 'incurred' } = own;
  const beside = (scope: AmountHeading['scope']): AmountHeading[] =>
    others.filter((other) => (other.measure ?? 'incurred') === measure && other.scope === scope);

  if (measure === 'recovered') {
    const role: Role = { measure, scope: 'loss', part: own.part !== undefined };
    const signs = heading === 'recovered' ? [role] : [role, { ...role, negated: true }];
    // Beside other recoveries, one without a kind may be their total or one more kind.
    const mayBePart = !own.part && !own.total && beside(undefined).length > 0;
    const parts = mayBePart ? signs.map((each) => ({ role: { ...each, part: true }, unlikely: true })) : [];
    return [...signs.map((each) => ({ role: each })), ...parts];
  }
  if (own.scope === 'alae') {
    const role: Role = { measure, scope: 'alae', part: own.part !== undefined };
    // "Legal" may stand beside "Expense" or be a part of it.
    const mayBePart = !own.part && !own.total && beside('alae').some((other) => other.part);
    return mayBePart ? [{ role }, { role: { ...role, part: true } }] : [{ role }];
  }
  if (own.part) {
    const role: Role = { measure, scope: 'loss', part: true };
    // Medical alone beside a total is "of which medical".
    const lone = own.part === 'medical' && beside('loss').every((other) => !other.part);
    const hasTotal = beside(undefined).length + beside('loss').length > 0;
    return lone && hasTotal ? [{ role }, { unlikely: true }] : [{ role }];
  }

  let options: Option[] = [{ role: { measure, scope: own.scope ?? 'loss', net: own.net && measure !== 'reserve' } }];
  const vary = (change: Partial<Role>, unlikely: boolean, applies: (role: Role) => boolean = () => true): void => {
    const varied = options.filter(({ role }) => applies(role!));
    options = [
      ...options,
      ...varied.map((o) => ({ role: { ...o.role!, ...change }, unlikely: unlikely || o.unlikely })),
    ];
  };
  if (measure === 'reserve' && own.total && !own.outstanding) vary({ measure: 'incurred' }, false);
  if (!own.scope && others.some((other) => other.scope === 'alae')) {
    vary({ scope: 'both' }, !all.some((each) => each.total && !each.scope && each.measure !== 'recovered'));
  }
  const losses = all.filter((each) => each.measure !== 'recovered' && each.scope !== 'alae');
  if (!own.net && losses.length > 2 && others.some((other) => other.measure === 'recovered')) {
    vary({ net: true }, true, (role) => role.measure === 'incurred');
  }
  // "Net" may mean net of something else than the recoveries.
  if (own.net && others.some((other) => other.measure === 'recovered')) vary({ net: false }, true);
  return options;
}

const SAID: Record<string, string> = {
  paid: 'paid loss',
  reserve: 'the reserve',
  incurred: 'incurred loss',
  alaePaid: 'paid expense',
  alaeReserve: 'the reserve for expense',
  alaeIncurred: 'incurred expense',
  recovered: 'a recovery',
  negativeRecovered: 'a recovery, written with a minus',
  deductible: 'already taken off, and is added back',
  ignore: 'left out',
};

/** A target of `--map` in words. */
export function describeRole(name: string): string {
  const role = ROLES[name];
  if (SAID[name] || !role) return SAID[name] ?? name;
  return `${SAID[role.measure]}${role.scope === 'both' ? ' with expense' : ''}${role.net ? ', after recoveries' : ''}`;
}
