import { readdirSync } from 'node:fs';
import { ImportContracts } from '#book/contracts';
import { ImportLosses } from '#book/losses';
import { shared, sourceAt } from './files.js';

export async function load(book, name, contracts = sourceAt(shared('books', name, 'contracts.json'))) {
  const runs =
    name === 'pool'
      ? readdirSync(shared('data/pool'))
          .filter((each) => each.endsWith('.csv'))
          .map((each) => shared('data/pool', each))
      : [shared('books', name, 'losses.csv')];
  await book.send(ImportContracts, { sources: [contracts] });
  await book.send(ImportLosses, {
    sources: runs.map(sourceAt),
    ...(name === 'pool' && { complete: true, missing: 'drop' }),
  });
  return book.run('2019-12-31');
}
