import type { Command } from '@nestjs/cqrs';
import { z } from 'zod';
import { readPayers } from '#book/contracts';
import { type Performed, printWaiting } from '#book/requests';
import {
  accountIn,
  Accounts,
  ACCOUNTS_STREAM,
  DescribeParty,
  DETAILS,
  MergeWithdrawn,
  type Party,
  partySchema,
  PayerMerged,
} from '#book/settings';
import { line, nearest, quote, reasonSchema, Refusal, strict } from '#core';
import { DOCUMENTS, readOpenItems } from '#finance/cash';
import { NOW, type View } from '#platform/event-store';
import { write } from '#platform/operations';
import { facts } from '#platform/terminal';
import { undoing, undoOperation } from './undo.js';
import { nothingToDo, type Outcome, type Undone, undone, undoneSchema } from './undone.js';

const refuse = (message: string): Refusal => new Refusal('invalid-change', message);

async function balancesOf(view: View, payer: string): Promise<{ currency: string; amount: string }[]> {
  return (await readOpenItems(view, '9999-12-31', { payer })).map(({ currency, balance }) => ({
    currency,
    amount: balance,
  }));
}

const merge = undoing<{ name: string; mergeInto: string; reason: string }>({
  name: 'mergePayer',
  describe: ({ name, mergeInto }) => `Merge ${name} into ${mergeInto}`,
  async perform(tx, { name, mergeInto, reason }) {
    const view = { sql: tx.sql, position: NOW };
    const accounts = await Accounts.read(view);
    const isBack = accounts.of(mergeInto) === name;
    const into = isBack ? mergeInto : accounts.of(mergeInto);
    const answer = (performed: Performed<Outcome>): Performed<Outcome & Party> => ({
      ...performed,
      result: { name: into, ...performed.result },
      unchanged: { name, ...performed.unchanged },
    });
    if (accounts.of(name) === into) return answer(nothingToDo(`${name} is in the account of ${into} already.`));
    if (accounts.mergeOf(name))
      throw refuse(`${name} is merged into ${accounts.of(name)}. Merge that, or first use retro withdraw merge.`);
    const known = (await readPayers(view)).flatMap((each) => [each, accounts.of(each)]);
    if (!known.includes(name)) {
      const hint = known.length > 0 ? ` Did you mean "${nearest(name, known)}"?` : '';
      throw new Refusal('not-found', `No contract or document names ${quote(name)}.${hint}`);
    }

    const moves = await balancesOf(view, name);
    const renames = !known.includes(into) || undefined;
    await tx.append([PayerMerged.of(ACCOUNTS_STREAM, { name, into, renames }, { reason })]);
    const summary = renames ? `${name} is now called ${into}.` : `${name} and ${into} are one account, under ${into}.`;
    return answer({ ...undone(summary), moves });
  },
});

/** Cash that was entered while the two were one may have settled the documents of both. */
async function whyNotPart(view: View): Promise<string | undefined> {
  const { json } = await Accounts.read(view);
  const shared = await view.sql.first<{ settlement: number }>(
    `SELECT settlement FROM allocations a JOIN ${DOCUMENTS} d ON d.number = a.document JOIN settlements s ON s.number = settlement
     WHERE ${accountIn('a.payer', '$1')} <> ${accountIn('d.payer', '$1')} AND s.type <> 'reversal'
       AND NOT EXISTS (SELECT FROM settlements WHERE reverses = settlement) ORDER BY settlement DESC LIMIT 1`,
    [json],
  );
  if (shared) return `Cash entry ${shared.settlement} settles documents of both. Reverse it first.`;
  const overdrawn = await view.sql.first<{ account: string }>(
    `SELECT ${accountIn('payer', '$1')} AS account FROM allocations WHERE document IS NULL GROUP BY 1, currency HAVING sum(amount) < 0`,
    [json],
  );
  return overdrawn
    ? `${overdrawn.account} has used money that the other held on account. Reverse that offset or refund first.`
    : undefined;
}

export const withdrawMerge = undoOperation({
  name: 'withdrawMerge',
  summary: 'Make a payer that was merged or renamed an account of its own again',
  route: 'POST /v1/parties/withdraw-merge',
  role: 'finance',
  input: strict({ name: line(300), reason: reasonSchema }),
  describe: ({ name }) => `Withdraw the merge of ${name}`,
  async perform(tx, { name, reason }) {
    const view = { sql: tx.sql, position: NOW };
    const merged = (await Accounts.read(view)).mergeOf(name);
    if (!merged)
      throw new Refusal('not-found', `${quote(name)} is not merged into another. List the payers with retro parties.`);
    await tx.append([MergeWithdrawn.of(ACCOUNTS_STREAM, { name, merge: merged.position }, { reason })]);
    const objection = await whyNotPart(view);
    if (objection) throw refuse(objection);
    return { ...undone(`${name} is an account of its own again.`), moves: await balancesOf(view, name) };
  },
  cli: { usage: 'withdraw merge <name>', examples: ['"Alder Freight Inc." --reason "They are two companies"'] },
  console: {
    on: 'payer',
    label: 'Withdraw the merge',
    about: '{name} becomes an account of its own again.',
    when: { mergedInto: true },
    taken: ['name'],
  },
});

const partyInput = partySchema
  .extend({
    unset: z
      .array(z.enum(DETAILS))
      .max(DETAILS.length)
      .optional()
      .describe(`A detail to remove: ${DETAILS.join(', ')}`),
    mergeInto: line(300).optional().describe('Make it one account with this payer. A new name renames it'),
    reason: reasonSchema.optional(),
  })
  .refine(
    ({ mergeInto, reason }) => mergeInto === undefined || reason !== undefined,
    'A merge needs a reason. Give one.',
  )
  .refine(
    (input) =>
      input.mergeInto === undefined || [...DETAILS, 'unset' as const].every((name) => input[name] === undefined),
    'Merge it first, and then set the details.',
  );

function printParty(result: Party | Undone): string[] {
  if (!('summary' in result)) return facts({ ...result, email: result.email?.join('; ') });
  return result.request === undefined ? [result.summary] : printWaiting(result.request);
}

const STAYS = 'An empty field stays as it was.';

export const describeParty = write({
  name: 'describeParty',
  summary: "Set a payer's details for its documents, or merge or rename it",
  route: 'POST /v1/parties',
  role: 'finance',
  input: partyInput,
  fields: {
    address: { value: 'text' },
    contact: { value: 'text', help: 'A person, e-mail address or number' },
    taxId: { value: 'text', label: 'Tax number', help: 'Its tax number', hint: '' },
    email: { kind: 'list', value: 'address', label: 'E-mail addresses', hint: 'With semicolons between' },
    unset: { value: 'detail', label: 'Remove' },
    mergeInto: { value: 'name', hint: 'Another payer, or a new name' },
  },
  result: partySchema.extend(undoneSchema.partial().shape),
  request: ({ mergeInto, reason, ...party }, author): Command<Party | Undone> =>
    mergeInto === undefined
      ? new DescribeParty(party, author)
      : merge({ name: party.name, mergeInto, reason: reason! }, author),
  cli: {
    usage: 'party <name>',
    section: 'Set up',
    examples: [
      '"Alder Freight" --address "12 Dock Rd; Newark NJ 07105" --email ap@alder.example',
      '"ALDER FREIGHT INC" --merge-into "Alder Freight" --reason "One company"',
    ],
    print: printParty,
  },
  console: [
    { on: 'payers', label: 'Add a payer', about: `Later documents print these. ${STAYS}`, ask: ['name', ...DETAILS] },
    {
      on: 'payers',
      label: 'Merge or rename',
      about: 'The two become one account, under the second name. Documents that were issued stay as they are.',
      ask: ['name', 'mergeInto', 'reason'],
      insist: ['mergeInto', 'reason'],
    },
    {
      on: 'payer',
      label: 'Change',
      about: `Later documents to {name} print these. ${STAYS}`,
      when: { mergedInto: false },
      ask: [...DETAILS, 'unset'],
      taken: ['name'],
      prefilled: true,
    },
  ],
});
