import { readSettings } from '#book/settings';
import { addDays, type Day, type Findings } from '#core';
import { NOW, type Transaction } from '#platform/event-store';
import { VALUATION_WINDOW_DAYS } from '#rules/rating';

const DAYS_AHEAD = 31;

/** What looks wrong about documents that are about to be issued. They cannot be changed afterwards, only reissued. */
export async function warnBeforeIssuing(
  tx: Transaction,
  findings: Findings,
  { issueDate, valuation }: { issueDate?: Day; valuation?: Day } = {},
): Promise<void> {
  if ((await readSettings({ sql: tx.sql, position: NOW })).issuerName === undefined) {
    findings.warn('no-issuer', 'The documents name no issuer. Set issuerName in the settings.');
  }
  if (issueDate === undefined) return;
  const warn = (message: string): void =>
    findings.warn('odd-issue-date', 'The issue date looks wrong. A wrong one is mended by reissuing.', { message });
  if (issueDate > addDays(await tx.today(), DAYS_AHEAD)) warn(`${issueDate} is more than a month ahead`);
  if (valuation && issueDate < addDays(valuation, -VALUATION_WINDOW_DAYS))
    warn(`${issueDate} is before the valuation, ${valuation}`);
}
