import { z } from 'zod';
import { checkInput, daySchema, line, Ratio, strict } from '#core';
import { constant, type Expression, type Table } from '#rules/expressions';
import * as values from './values.js';

/** How a term is written in one cell of a table, or one field of a form. */
export type CellForm =
  | { is: 'text' | 'day' | 'amount' | 'factor' | 'number' | 'count' | 'flag' | 'json' }
  /** A factor, or "column: NAME". */
  | { is: 'factor-or-column' }
  | { is: 'choice'; options: readonly string[] }
  /** Entries with semicolons between them. */
  | { is: 'list'; of: CellForm }
  /** Values with colons between them, of which the first `least` must be there. They make an object, or else a pair. */
  | { is: 'fields'; fields: Record<string, CellForm>; least: number; pair?: boolean }
  /** "name: value" entries under any names. Each may have a column of its own. */
  | { is: 'entries'; of: CellForm }
  /** The same under fixed names. */
  | { is: 'group'; parts: Record<string, CellForm> };

export interface About {
  label: string;
  help: string;
  /** What holds without it, in words. `orElse` sets this where that is a value. */
  default?: string;
  /** As it is written in a cell. */
  example?: string;
  /** For a term that is a small table: the headings of its columns. */
  columns?: string[];
  /** Other headings of its column. */
  headings?: string[];
  /** Set for a term that a loss model has no bearing on, so that the pricing form leaves it out. */
  unpriced?: boolean;
  /** Set for a term that the ledger fills in, so that no form asks for it. */
  automatic?: boolean;
}

/**
 * All that is known of one term. The schema, the table reader, OpenAPI, the console's form and the docs are made from
 * these. `Input` is what the term is to a rule.
 */
export class Term<Schema extends z.ZodType = z.ZodType, Input = unknown> {
  constructor(
    readonly about: About,
    readonly cell: CellForm,
    /** `digits` are the currency's decimals. */
    readonly schema: (digits: number) => Schema,
    readonly input: (value: never, label: string) => Input = () => undefined as Input,
    readonly required = true,
    /** For a clause of several terms. */
    readonly parts: Declarations = {},
  ) {}

  optional(): Term<z.ZodOptional<Schema>, Input | undefined> {
    const input = (value: unknown, label: string): Input | undefined =>
      value === undefined ? undefined : this.input(value as never, label);
    return new Term(this.about, this.cell, (digits) => this.schema(digits).optional(), input, false, this.parts);
  }

  /** It may be left out, and a rule then reads this value. */
  orElse(fallback: string): Term<z.ZodOptional<Schema>, Input> {
    const input = (value: unknown, label: string): Input => this.input((value ?? fallback) as never, label);
    const about = { ...this.about, default: fallback };
    return new Term(about, this.cell, (digits) => this.schema(digits).optional(), input, false, this.parts);
  }

  with(change: (schema: Schema) => Schema): Term<Schema, Input> {
    return new Term(
      this.about,
      this.cell,
      (digits) => change(this.schema(digits)),
      this.input,
      this.required,
      this.parts,
    );
  }
}

export type Declarations = Record<string, Term>;
type Shape<Declared extends Declarations> = { [Name in keyof Declared]: ReturnType<Declared[Name]['schema']> };

/** The terms as they are checked and stored. */
export type Stated<Declared extends Declarations> = z.output<z.ZodObject<Shape<Declared>>>;
/** The terms as a rule reads them. */
export type Inputs<Declared extends Declarations> = {
  [Name in keyof Declared]: Declared[Name] extends Term<z.ZodType, infer Input> ? Input : never;
};

export function shapeOf<Declared extends Declarations>(declared: Declared, digits: number): Shape<Declared> {
  const entries = Object.entries(declared).map(([name, term]) => [name, term.schema(digits)]);
  return Object.fromEntries(entries) as Shape<Declared>;
}

export function inputsOf<Declared extends Declarations>(
  declared: Declared,
  stated: Partial<Record<keyof Declared, unknown>>,
  prefix = '',
): Inputs<Declared> {
  const inputs: Record<string, unknown> = {};
  for (const name in declared) {
    const term = declared[name]!;
    inputs[name] = term.input(stated[name] as never, prefix + term.about.label);
  }
  return inputs as Inputs<Declared>;
}

export function givenAmount(text: string, label: string, note?: string): Expression {
  return constant(Ratio.of(text), 'money', label, note);
}

export function givenFactor(text: string, label: string): Expression {
  return constant(Ratio.of(text), 'factor', label);
}

export type Figure = Term<values.Decimal, Expression>;

export function amount(about: About): Figure {
  return new Term(about, { is: 'amount' }, (digits) => values.amount(digits), givenAmount);
}

/** An amount above zero. */
export function limit(about: About): Figure {
  return new Term(about, { is: 'amount' }, (digits) => values.amount(digits, 'positive'), givenAmount);
}

export function factor(minimum: number, maximum: number, about: About): Figure {
  return new Term(about, { is: 'factor' }, () => values.factor(minimum, maximum), givenFactor);
}

export function count(minimum: number, maximum: number, about: About): Term<ReturnType<typeof values.count>> {
  return new Term(about, { is: 'count' }, () => values.count(minimum, maximum));
}

export function text<Schema extends z.ZodType>(schema: Schema, about: About): Term<Schema> {
  return new Term(about, { is: 'text' }, () => schema);
}

export function day(about: About): Term<typeof daySchema> {
  return new Term(about, { is: 'day' }, () => daySchema);
}

export function flag(about: About): Term<z.ZodBoolean> {
  return new Term(about, { is: 'flag' }, () => z.boolean('Give true or false.'));
}

export function choice<const Option extends string>(options: readonly Option[], about: About): Term<z.ZodType<Option>> {
  return new Term(about, { is: 'choice', options }, () => z.enum(options));
}

export function listOf<Schema extends z.ZodType, Input>(
  item: Term<Schema, Input>,
  most: number,
  about: About = item.about,
): Term<z.ZodArray<Schema>, Input[]> {
  const input = (entries: never[], label: string): Input[] =>
    entries.map((entry, i) => item.input(entry, `${label} ${i + 1}`));
  const withColumns = { ...about, columns: item.about.columns };
  return new Term(
    withColumns,
    { is: 'list', of: item.cell },
    (digits) => values.list(item.schema(digits), most),
    input,
  );
}

/** A factor that is either stated, or read for each claim from a column of the loss run. */
export function factorOrColumn(stated: Figure, column: About): Term<z.ZodType<string | { column: string }>> {
  const named = strict({ column: line(200) });
  const schema = (digits: number): z.ZodType<string | { column: string }> =>
    // A plain union would give neither's own words for a fault.
    z
      .union([z.string(), z.number(), z.record(z.string(), z.unknown())], 'Give a ratio, or {"column": "NAME"}.')
      .transform((input, context) => {
        const checked = checkInput<string | { column: string }>(
          typeof input === 'object' ? named : stated.schema(digits),
          input,
        );
        if ('value' in checked) return checked.value;
        for (const { term, message } of checked.faults)
          context.addIssue({ code: 'custom', message, path: term ? [term] : [] });
        return z.NEVER;
      });
  return new Term(stated.about, { is: 'factor-or-column' }, schema, undefined, true, {
    column: text(line(200), column),
  });
}

/** A list of at most 100 pairs. */
export function pairs<X extends z.ZodType<string>>(
  x: Term<X>,
  y: Figure,
  about: About,
): Term<z.ZodArray<z.ZodType<[string, string]>>> {
  const cell: CellForm = { is: 'fields', fields: { x: x.cell, y: y.cell }, least: 2, pair: true };
  const wrongShape = `Give [${x.about.label}, ${y.about.label}].`.replace(/(?<=[[ ])[A-Z]/g, (c) => c.toLowerCase());
  const schema = (digits: number): z.ZodArray<z.ZodType<[string, string]>> =>
    values.list(z.tuple([x.schema(digits) as z.ZodType<string>, y.schema(digits)], wrongShape), 100);
  return new Term({ ...about, columns: [x.about.label, y.about.label] }, { is: 'list', of: cell }, schema);
}

/** Points to interpolate between. */
export function points(x: Figure, y: Figure, about: About): Term<z.ZodArray<z.ZodType<[string, string]>>, Table> {
  const { cell, schema, about: withColumns } = pairs(x, y, about);
  const input = (stated: [string, string][], label: string): Table => ({
    label,
    keys: stated.map(([first]) => Ratio.of(first)),
    values: stated.map(([, second]) => Ratio.of(second)),
    moneyKeys: x.cell.is === 'amount',
  });
  return new Term(withColumns, cell, schema, input);
}

type Composite<Declared extends Declarations> = Term<z.ZodObject<Shape<Declared>, z.core.$strict>, Inputs<Declared>>;

function cellsOf(terms: Declarations): Record<string, CellForm> {
  return Object.fromEntries(Object.entries(terms).map(([name, term]) => [name, term.cell]));
}

function composite<Declared extends Declarations>(terms: Declared, about: About, cell: CellForm): Composite<Declared> {
  const input = (stated: Record<keyof Declared, unknown>, label: string): Inputs<Declared> =>
    inputsOf(terms, stated, cell.is === 'group' ? '' : `${label}: `);
  return new Term(
    about,
    cell,
    (digits) => strict(shapeOf(terms, digits)),
    input,
    true,
    cell.is === 'group' ? terms : {},
  );
}

/** A clause of several terms, each of which may have a column of its own. */
export function group<Declared extends Declarations>(terms: Declared, about: About): Composite<Declared> {
  return composite(terms, about, { is: 'group', parts: cellsOf(terms) });
}

/** An entry of a list, whose parts are written in their order. */
export function record<Declared extends Declarations>(terms: Declared, about: About): Composite<Declared> {
  const least = Object.values(terms).filter((term) => term.required).length;
  const columns = Object.values(terms).map((term) => term.about.label);
  return composite(terms, { ...about, columns }, { is: 'fields', fields: cellsOf(terms), least });
}
