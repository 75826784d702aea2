import { EventType, readStream, type View } from '#platform/event-store';

/** Merges are few, so they share a stream and need no read model. */
export const ACCOUNTS_STREAM = 'accounts';

export interface Merge {
  name: string;
  into: string;
  /** Set when `into` was new to the ledger, so that it takes the old name's details. */
  renames?: boolean;
}

export const PayerMerged = new EventType<Merge>('PayerMerged', {
  describe: ({ name, into, renames }) => `${name} is ${renames ? 'renamed' : 'merged into'} ${into}`,
  reasonDue: true,
});
export const MergeWithdrawn = new EventType<{ name: string; merge: number }>('MergeWithdrawn', {
  describe: ({ name }) => `${name} is an account of its own again`,
  reasonDue: true,
});

/**
 * Whose account each name belongs to. Documents and cash are stored under the name that the contract uses, and are
 * gathered only when they are read, so a merge moves nothing and can be withdrawn.
 */
export class Accounts {
  private readonly merges = new Map<string, Merge & { position: number }>();

  static async read(view: View): Promise<Accounts> {
    const events = await readStream(view, ACCOUNTS_STREAM);
    const withdrawn = new Set(MergeWithdrawn.among(events).map(({ data }) => data.merge));
    const accounts = new Accounts();
    for (const { position, data } of PayerMerged.among(events)) {
      if (withdrawn.has(position)) continue;
      // Going back to an earlier name makes that the account again, and not a loop.
      if (accounts.namesAfter(data.into).includes(data.name)) accounts.merges.delete(data.into);
      accounts.merges.set(data.name, { ...data, position });
    }
    return accounts;
  }

  of(name: string): string {
    return this.namesAfter(name).at(-1) ?? name;
  }

  /** Every name of the account that a name belongs to. */
  namesOf(name: string): string[] {
    const account = this.of(name);
    return [account, ...this.merged.filter((each) => this.of(each) === account)];
  }

  /** The names that are no longer accounts of their own. */
  get merged(): string[] {
    return [...this.merges.keys()];
  }

  mergeOf(name: string): (Merge & { position: number }) | undefined {
    return this.merges.get(name);
  }

  formerName(name: string): string | undefined {
    return [...this.merges.values()].findLast(({ into, renames }) => renames && into === name)?.name;
  }

  /** The value of the parameter in `accountIn`. */
  get json(): string {
    return JSON.stringify(Object.fromEntries(this.merged.map((name) => [name, this.of(name)])));
  }

  private namesAfter(name: string): string[] {
    const into = this.merges.get(name)?.into;
    return into === undefined ? [] : [into, ...this.namesAfter(into)];
  }
}

/** SQL for the account of the name in a column. */
export function accountIn(column: string, parameter: string): string {
  return `coalesce(${parameter}::jsonb ->> ${column}, ${column}) COLLATE "C"`;
}
