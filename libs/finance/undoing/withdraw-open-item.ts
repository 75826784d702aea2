import { Accounts } from '#book/settings';
import { line, negated, reasonSchema, Refusal, strict } from '#core';
import {
  Documents,
  followCancellations,
  OLD_DOCUMENTS_STREAM,
  type OldDocument,
  OpenItemWithdrawn,
} from '#finance/cash';
import { NOW } from '#platform/event-store';
import { undoOperation } from './undo.js';
import { nothingToDo, undone } from './undone.js';

export const withdrawOpenItem = undoOperation({
  name: 'withdrawOpenItem',
  summary: 'Withdraw an open item that was taken over in error',
  route: 'POST /v1/open-items/withdraw',
  role: 'finance',
  input: strict({
    oldNumber: line(200).describe('Its number in the old system'),
    payer: line(300).optional().describe('Where several payers have that number'),
    reason: reasonSchema,
  }),
  fields: { payer: { value: 'name' } },
  describe: ({ oldNumber, payer }) => `Withdraw the open item ${oldNumber}${payer ? ` of ${payer}` : ''}`,
  async perform(tx, { oldNumber, payer, reason }) {
    const { sql } = tx;
    const accounts = await Accounts.read({ sql, position: NOW });
    // A negative number is the one that the item has here, which tells two of one payer apart.
    const reference = /^-\d+$/.test(oldNumber) ? oldNumber : `old:${oldNumber}`;
    const isOfPayer = (each: { payer: string }): boolean => payer === undefined || each.payer === accounts.of(payer);
    const found = (await Documents.load(sql, accounts, [reference])).find(reference, isOfPayer);
    if (!isOfPayer(found))
      throw new Refusal('not-found', `No. ${oldNumber} is to ${found.payer}, not ${payer}. Check the number.`);
    if (found.isWithdrawn) return nothingToDo(`The open item ${found.oldNumber} is withdrawn already.`);

    const row = await sql.first<{ data: string; count: number }>(
      'SELECT data, (SELECT count(*) FROM old_documents) FROM old_documents JOIN events USING (position) WHERE number = $1',
      [found.number],
    );
    const { source, ...item } = JSON.parse(row!.data) as OldDocument;
    const today = await tx.today();
    const day = item.issued > today ? item.issued : today;
    const opposite = {
      ...item,
      number: -(row!.count + 1),
      amount: negated(item.amount),
      issued: day,
      due: day,
      cancels: item.number,
    };
    await tx.append([OpenItemWithdrawn.of(OLD_DOCUMENTS_STREAM, opposite, { reason })]);
    await followCancellations(tx, [item.number], today);
    return {
      ...undone(`The open item ${item.oldNumber} is withdrawn. Any cash on it stays with the payer.`),
      moves: [item],
    };
  },
  cli: { usage: 'withdraw open-item <oldNumber>', examples: ['INV-1042 --reason "Paid before the takeover"'] },
  console: {
    on: 'open-item',
    label: 'Withdraw',
    about: '{payer} will no longer owe, or be owed, no. {oldNumber}.',
    when: { oldNumber: true },
    taken: ['oldNumber', 'payer'],
  },
});
