import assert from 'node:assert/strict';
import { addressOf, PAYERS } from './contracts.js';
import { sum } from './model.js';

const cents = (text) => BigInt(text.replace('.', ''));

function agree(what, found, expected) {
  const [has, wants] = [found, expected].map((lists) => lists.map((list) => list.join('; ')).join(' | '));
  assert.ok(has === wants, `${what} differs from the model: it has ${has}, and should have ${wants}.`);
}

function compareContract(contract, documents = [], adjustments = []) {
  agree(
    contract.id,
    [
      documents.map(({ payer, amount }) => [payer, cents(amount)]),
      adjustments.map(({ number, total }) => [number, cents(total)]),
    ],
    [
      contract.documents.map(({ payer, amount }) => [payer, amount]),
      contract.adjustments.map(({ number, total }) => [number, total]),
    ],
  );
  documents.forEach(({ number }, i) => (contract.documents[i].number = number));
}

/** However cash has moved between documents, what is allocated is what was paid. */
async function compareCash(servers, payments) {
  const entered = await servers.sql(
    "SELECT number, payer, amount FROM settlements WHERE type = 'payment' ORDER BY number",
  );
  const allocated = await servers.sql('SELECT payer, sum(amount) AS amount FROM allocations GROUP BY payer');
  const paidBy = (payer) =>
    sum(payments.filter((each) => each.payer === payer && !each.isReversed).map(({ amount }) => amount));
  agree(
    'The cash',
    [
      entered.map(({ payer, amount }) => [payer, cents(amount)]),
      PAYERS.map((payer) => cents(allocated.find((row) => row.payer === payer)?.amount ?? '0')),
    ],
    [payments.map(({ payer, amount }) => [payer, amount]), PAYERS.map(paidBy)],
  );
  entered.forEach(({ number }, i) => (payments[i].number = number));
}

/** A crash may send a message twice, but then under one Message-ID. */
function compareMail(inbox, documents) {
  const messages = new Map(inbox.map((mail) => [mail.messageId, mail]));
  const arrived = [...messages.values()].flatMap((mail) =>
    mail.documents.map((number) => `${number} to ${mail.recipients}`),
  );
  const sent = documents.filter(({ isSent }) => isSent).map(({ number, payer }) => `${number} to ${addressOf(payer)}`);
  agree('The mail', [arrived.sort()], [sent.sort()]);
  return { sent: sent.length, 'messages that came again': inbox.length - messages.size };
}

/** It also tells the model the numbers of its documents and payments, which later commands quote. */
export async function compare(servers, { all: contracts, payments }) {
  const documents = await servers.sql('SELECT number, contract, payer, amount FROM invoices ORDER BY number');
  const adjustments = await servers.sql('SELECT contract, number, total FROM adjustments ORDER BY position');
  assert.ok(
    documents.every(({ number }, i) => number === i + 1),
    'The numbers have a gap.',
  );
  for (const contract of contracts) {
    const own = (rows) => rows.filter((row) => row.contract === contract.id);
    compareContract(contract, own(documents), own(adjustments));
  }
  await compareCash(servers, payments);
  const modelled = contracts.flatMap((contract) => contract.documents);
  return {
    contracts: contracts.length,
    adjustments: adjustments.length,
    documents: documents.length,
    cancelled: modelled.filter(({ cancelled }) => cancelled).length,
    payments: payments.length,
    ...compareMail(servers.mail.inbox, modelled),
  };
}
