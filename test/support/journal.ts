import { ListVouchers, writeJournal } from '#finance/journal';
import { file, parseCsv, tool } from './files.js';

/** hledger's balances by account, or by a tag, after it has checked the journal strictly. */
export async function balances(book, ...query) {
  const { path } = file('book.journal', [...writeJournal(await book.ask(ListVouchers), 'hledger')].join(''));
  const rows = parseCsv(tool('hledger', '-f', path, '--strict', 'balance', '--no-total', '-O', 'csv', ...query));
  return Object.fromEntries(rows.map(({ account, balance }) => [account, balance.replaceAll(',', '')]));
}
