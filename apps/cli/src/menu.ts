import type { Section } from '#platform/operations';

/** The headings of `retro --help`, in order. */
export const SECTIONS: Section[] = ['Adjust', 'Look up', 'Bill and collect', 'Price and reserve', 'Operate', 'Set up'];

export interface Group {
  section: Section;
  summary: string;
  examples?: string[];
  /** The command that the group's word stands for on its own. */
  alone?: string;
}

/** The first words of the commands that have two. */
export const GROUPS: Record<string, Group> = {
  import: {
    section: 'Adjust',
    summary: 'record contracts, loss runs, facts, payments, open items and more from files',
  },
  contract: { section: 'Adjust', summary: 'show, endorse, audit, cancel, commute, hold or close a contract' },
  claim: { section: 'Adjust', summary: "leave a claim out of a contract's losses, or let it count again" },
  withdraw: { section: 'Adjust', summary: 'take back something that was recorded in error' },
  export: {
    section: 'Look up',
    summary: 'write any list as CSV or xlsx, the journal, or the whole ledger',
    examples: ['export invoices -o invoices.xlsx', 'export bordereau XL-1'],
  },
  journal: {
    section: 'Bill and collect',
    summary: 'review, close or reopen a month, or cut a batch for the general ledger',
  },
  collateral: {
    section: 'Bill and collect',
    summary: 'list, add or change letters of credit, trusts and cash that are held',
    alone: 'collateral list',
  },
  request: { section: 'Bill and collect', summary: 'approve or reject what needs a second person' },
  jobs: { section: 'Operate', summary: 'list the work that is owed or has failed, or retry it', alone: 'jobs list' },
  settings: {
    section: 'Set up',
    summary: "show or change the issuer's details, payment days, approval threshold and accounts",
  },
  webhook: { section: 'Set up', summary: 'add, list or remove the endpoints that are told of issued documents' },
  user: { section: 'Set up', summary: "add, list or change the console's users" },
  token: { section: 'Set up', summary: 'make, list or revoke API tokens' },
};

/** What a newcomer needs first stands first in its section. The others follow in the order of their libraries. */
export const LEADING = [
  'demo',
  'import',
  'run',
  'explain',
  'trace',
  'contracts',
  'claims',
  'adjustments',
  'invoices',
  'document',
  'price',
  'verify',
  'settings',
];
