import { useAddress } from '../../address';
import type { Field, Values } from '../fields';
import type { Asking, DescribedColumn } from './described';

/** How a list is looked at. All of it lives in the address. */
export interface View {
  /** The text of each filter's box, by its name. */
  typed: Values;
  filter: Asking;
  sort: string;
  shown: string[];
  after?: string;
  before?: string;
  /** Any change but a turn of the page leads to the first page. */
  change: (changes: Values) => void;
}

interface Defaults {
  /** Sets its part of the address apart, where a page has several lists. */
  prefix?: string;
  choices?: Field[];
  sort: string;
  shown: string[];
}

/** A text has one box, and a day or a figure one for each end. */
export function boxesOf({ name, type }: DescribedColumn): string[] {
  return type ? [`${name}.from`, `${name}.to`] : [`${name}.has`];
}

export function useView(columns: DescribedColumn[], { prefix = '', choices = [], ...usual }: Defaults): View {
  const [address, setAddress] = useAddress();
  const read = (name: string): string | undefined => address[prefix + name];
  const filtering = columns.filter(({ arranges }) => arranges);
  const plain = ['search', ...choices.map(({ name }) => name)];
  const where = filtering.flatMap((column) => {
    const texts = boxesOf(column).map(read);
    return texts.some(Boolean) ? [`${column.name}=${texts.join('..')}`] : [];
  });
  const valuesOf = (names: string[]): Values => Object.fromEntries(names.map((name) => [name, read(name)]));
  return {
    typed: valuesOf([...plain, ...filtering.flatMap(boxesOf)]),
    filter: { ...valuesOf(plain), where },
    sort: read('sort') ?? usual.sort,
    shown: read('columns')?.split(',') ?? usual.shown,
    after: read('after'),
    before: read('before'),
    change: (changes) => {
      const all = Object.entries({ after: undefined, before: undefined, ...changes });
      setAddress(Object.fromEntries(all.map(([name, value]) => [prefix + name, value])));
    },
  };
}
