import { Conditions } from '#platform/database';
import { keptPeriods } from '../../libs/oversight/agenda/periods.js';
import { openBook } from '../support/book.js';
import { policy } from '../support/terms.js';

const rowsIn = (plan) =>
  plan['Actual Rows'] * plan['Actual Loops'] + (plan.Plans ?? []).reduce((sum, each) => sum + rowsIn(each), 0);

it("looks up each contract's losses alone, once PostgreSQL has statistics of a book that is due", async () => {
  const book = await openBook({ workers: false });
  const ids = Array.from({ length: 500 }, (_, i) => `C-${i}`);
  await book.contracts(ids.map((id) => policy({ id })));
  await book.losses(
    '2024-07-01',
    ids.map((id) => ({ policy: id, claim: 'K1', incurred: 1 })),
  );
  await book.sql('ANALYZE');

  const where = new Conditions();
  const query = await keptPeriods.rows({ position: 1000 }, '2024-07-01', where);
  const [explained] = await book.sql(`EXPLAIN (ANALYZE, FORMAT JSON) ${query}`, where.parameters);
  const [{ Plan: plan }] = explained['QUERY PLAN'];
  expect(plan['Actual Rows']).toBe(ids.length);
  expect(rowsIn(plan)).toBeLessThan(20 * ids.length);
});
