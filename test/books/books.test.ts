import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { ExplainAdjustment } from '#oversight/audit';
import { RunBacktest, StateAssumptions, TakeSnapshot } from '#oversight/capital';
import { ImportContracts } from '#book/contracts';
import { ExportEvents, RebuildReadModels, RestoreEvents } from '#platform/event-store';
import { assumptionChanges, fitTriangles, growthOf, quantilesOf } from '#rules/forecast';
import { rateFiles } from '#book/intake';
import { ListVouchers, writeJournal } from '#finance/journal';
import { ImportLosses } from '#book/losses';
import { groupBy } from '#core';
import { openBook } from '../support/book.js';
import { csv, file, folder, parseCsv, shared, sourceAt, tool, withShared, withTool } from '../support/files.js';
import { near } from '../support/near.js';
import { load } from '../support/reference-books.js';
import { cents, sumOf } from '../support/terms.js';

withShared('the reference books', () => {
  it.each([
    ['pool', 1296, 356, 238, '4008387.31'],
    ['danish', 66, 20, 7, '165979607.73'],
    ['schedule-p', 9810, 1887, 2699, '-130139862.09'],
  ])('bills %s to the cent, and once', async (name, adjustments, invoices, creditNotes, net) => {
    const book = await openBook();
    expect(await load(book, name)).toMatchObject({ adjustments, invoices, creditNotes, totals: [{ net }], failed: [] });
    const line = ({ contract, number, valuation, total, amount }) =>
      [contract, number, valuation, total, amount].join();
    const expected = parseCsv(readFileSync(shared('books', name, 'expected.csv'), 'utf8'));
    expect((await book.adjustments()).map(line).sort()).toEqual(expected.map(line).sort());
    expect(sumOf(await book.invoices())).toBe(cents(net));

    const { head } = await book.ledger.verify();
    expect(await load(book, name)).toMatchObject({ adjustments: 0, invoices: 0, creditNotes: 0 });
    expect(await book.send(RebuildReadModels)).toMatchObject({ head });
  });

  it.each(['pool', 'danish', 'schedule-p'])('takes %s over at a random adjustment of each contract', async (name) => {
    const expected = parseCsv(readFileSync(shared('books', name, 'expected.csv'), 'utf8'));
    const contracts = JSON.parse(readFileSync(shared('books', name, 'contracts.json'), 'utf8'));
    const draws = fc.sample(fc.noBias(fc.nat(1_000_000)), { seed: 14, numRuns: contracts.length });
    const later = contracts.flatMap((terms, i) => {
      const own = expected.filter(({ contract }) => contract === terms.id);
      const at = draws[i] % own.length;
      terms.opening = { adjustment: Number(own[at].number), billed: own[at].total };
      return own.slice(at + 1);
    });
    const book = await openBook();
    expect(await load(book, name, file('contracts.json', contracts))).toMatchObject({ failed: [] });

    const line = ({ contract, number, total, amount }) => [contract, number, total, amount].join();
    expect((await book.adjustments()).map(line).sort()).toEqual(later.map(line).sort());
    const { items } = await book.do('reconcile');
    expect(items.map(({ difference }) => difference)).toEqual(contracts.map(() => '0.00'));
  });

  it.each(['pool', 'danish'])('explains every adjustment of %s in full', async (name) => {
    const book = await openBook();
    await load(book, name);
    for (const { contract, number, amount } of await book.adjustments()) {
      const { causes } = await book.ask(ExplainAdjustment, { contract, number });
      expect([contract, number, sumOf(causes.filter(({ cause }) => cause !== 'other'))]).toEqual([
        contract,
        number,
        cents(amount),
      ]);
    }
  });

  withTool('hledger')('carries the pool book to hledger, and to an empty ledger', async () => {
    const [book, copy] = [await openBook(), await openBook({ workers: false })];
    await load(book, 'pool');
    const journal = file('pool.journal', [...writeJournal(await book.ask(ListVouchers), 'hledger')].join('')).path;
    tool('hledger', '-f', journal, 'check', '--strict');
    expect(tool('hledger', '-f', journal, 'balance', 'receivable', '--no-total').trim()).toBe(
      '4,008,387.31 USD  assets:receivable',
    );

    const backup = join(folder(), 'pool.jsonl');
    for await (const piece of await book.ask(ExportEvents)) writeFileSync(backup, piece, { flag: 'a' });
    expect((await copy.send(RestoreEvents, { source: sourceAt(backup) })).head).toBe((await book.ledger.verify()).head);
    for (const list of ['adjustments', 'invoices', 'events']) expect(await copy[list]()).toEqual(await book[list]());
  });

  const ownDevelopment = {
    changes: assumptionChanges.parse(JSON.parse(readFileSync('examples/capital/own-development.json', 'utf8'))),
  };

  it('takes a whole snapshot of the pool book from its own development', async () => {
    const book = await openBook();
    await load(book, 'pool');
    await book.send(StateAssumptions, ownDevelopment);
    await book.send(StateAssumptions, { changes: { groups: { 'Quota shares': null } } });
    // The documents are dated today.
    const valuation = new Date().toISOString().slice(0, 10);
    const { snapshot } = await book.send(TakeSnapshot, { valuation }, { dryRun: true });

    expect(snapshot).toMatchObject({ covered: 288, notCovered: [] });
    near(
      snapshot.counterparties.reduce((sum, { unpaid }) => sum + unpaid, 0),
      4008387.31,
      0.001,
    );
    near(
      snapshot.contracts.reduce((sum, { allocatedEs }) => sum + allocatedEs, 0),
      snapshot.underwritingLoss.es995,
      0.001,
    );
  });

  it.each(['incurred', 'paid'])('back-tests Schedule P from the end of 1997 on %s losses', async (basis) => {
    const book = await openBook({ workers: false });
    await book.send(ImportContracts, { sources: [sourceAt(shared('books/schedule-p/contracts.json'))] });
    await book.send(ImportLosses, { sources: [sourceAt(shared('books/schedule-p/losses.csv'))] });
    const group = ownDevelopment.changes.groups['Quota shares'];
    await book.send(StateAssumptions, {
      changes: { groups: { QS: { ...group, development: { ...group.development, basis } } } },
    });
    const { trials, loss } = await book.ask(RunBacktest, { valuation: '1997-12-31' });

    // The plain chain ladder for one insurer, from the file.
    const cells = parseCsv(readFileSync(shared('books/schedule-p/losses.csv'), 'utf8'));
    const at = (year, lag) =>
      Number(cells.find((row) => row.policy === `QS-86-${year}` && row.valuation === `${year + lag}-12-31`)[basis]);
    const column = (lag, years) => Array.from({ length: years }, (_, i) => at(1988 + i, lag)).reduce((a, b) => a + b);
    const ultimate = Array.from({ length: 9 }, (_, lag) => column(lag + 1, 9 - lag) / column(lag, 9 - lag)).reduce(
      (a, b) => a * b,
      at(1997, 0),
    );
    const trial = trials.find(({ contract }) => contract === 'QS-86-1997').loss;
    near(trial.forecast, ultimate, 0.01);
    expect([trial.actual, Number.isFinite(loss.bias)]).toEqual([at(1997, 9), true]);
  });

  it.each(['wkcomp', 'comauto', 'ppauto', 'othliab'])(
    "holds %s's later outcomes in the intervals of credibility",
    (line) => {
      const cells = parseCsv(readFileSync(shared(`data/cas_${line}_full_square.csv`), 'utf8'));
      const rows = [...groupBy(cells, (cell) => `${cell.GroupCode} ${cell.AccidentYear}`).values()].map((own) => {
        const amounts = own
          .filter((cell) => cell.DevelopmentYear <= '1997')
          .map((cell) => Math.max(0, Number(cell.CumulativeIncurred)));
        return {
          triangle: own[0].GroupCode,
          ages: amounts.map((_, i) => 12 * (i + 1)),
          amounts,
          outcome: Number(own[9].CumulativeIncurred),
        };
      });
      const fitted = (method) => new Map(fitTriangles(rows, { method }).map((each) => [each.name, each.patternAt(12)]));
      const [mack, credible] = [fitted('chain-ladder'), fitted('credibility')];
      const tried = rows.filter(
        ({ triangle, ages, amounts, outcome }) =>
          mack.get(triangle)?.ages[0] <= ages.at(-1) && ages.length < 10 && amounts.at(-1) > 0 && outcome > 0,
      );
      const scores = (patterns) => {
        const each = tried.map(({ triangle, ages, amounts, outcome }) => {
          const growth = growthOf(patterns.get(triangle), amounts.at(-1), ages.at(-1), 120);
          const [low99, low, high, high99] = quantilesOf(growth, [0.005, 0.05, 0.95, 0.995]).map(Math.log);
          const actual = Math.log(outcome / amounts.at(-1));
          return [
            actual >= low && actual <= high,
            actual >= low99 && actual <= high99,
            high - low + 20 * Math.max(0, low - actual, actual - high),
          ];
        });
        return [0, 1, 2].map((i) => each.reduce((sum, figures) => sum + Number(figures[i]), 0) / each.length);
      };
      const [held, held99, score] = scores(credible);
      near(held, 0.9, 0.05);
      expect(held99).toBeGreaterThanOrEqual(0.97);
      expect(score).toBeLessThan(scores(mack)[2]);
    },
  );

  it('agrees with every published case, read from files', async () => {
    for (const { contract, losses, published, within } of JSON.parse(
      readFileSync(shared('cases/rating.json'), 'utf8'),
    )) {
      const { adjustments } = await rateFiles(file('contract.json', contract), [csv(losses)], {});
      for (const [name, values] of Object.entries(published)) {
        values.forEach((value, i) =>
          expect(Math.abs((adjustments[i].figures[name] ?? adjustments[i][name]) - value)).toBeLessThanOrEqual(within),
        );
      }
    }
  });
});
