import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import { counting } from '#book/adjustments';
import { flagSchema, line, nearest, quote, reasonSchema, Refusal, strict } from '#core';
import { EventStore, NOW, type View, Write } from '#platform/event-store';
import { write } from '#platform/operations';
import { selection } from '#rules/forecast';
import { assumptionsIn, AssumptionsStated, ASSUMPTIONS_STREAM } from './assumptions.js';
import { readSnapshot, selectSnapshots } from './snapshot-event.js';

const selectionInput = strict({
  triangle: line(600),
  basis: selection.shape.basis.default('incurred'),
  age: counting.describe('In months, at the start of the step'),
  factor: selection.shape.factor.optional().describe('From that age to the next'),
  withdraw: flagSchema.optional().describe('Go back to the fitted factor'),
  reason: reasonSchema,
}).refine(
  ({ factor, withdraw }) => (factor === undefined) === (withdraw === true),
  'Give a factor, or withdraw the selection.',
);
type Input = z.output<typeof selectionInput>;

const selectedSchema = z.object({
  dryRun: z.boolean(),
  changed: z.boolean(),
  selections: z.array(selection).describe("All of the triangle's"),
});
type Selected = z.output<typeof selectedSchema>;

/** A slip in the name or the age would select nothing. */
async function refuseUnknownStep(view: View, { triangle, basis, age }: Input): Promise<void> {
  const [last] = await selectSnapshots(view, 'ORDER BY position DESC LIMIT 1');
  const all = last ? (await readSnapshot(view, last.number)).triangles.filter((each) => each.basis === basis) : [];
  if (all.length === 0)
    throw new Refusal('not-found', `The last snapshot has no ${basis} triangle. Take one that has.`);
  const found = all.find(({ name }) => name === triangle);
  if (!found)
    throw new Refusal(
      'not-found',
      `The last snapshot has no triangle ${quote(triangle)}. Did you mean "${nearest(
        triangle,
        all.map(({ name }) => name),
      )}"?`,
    );
  const ages = found.factors.map((each) => each.age);
  if (!ages.includes(age))
    throw new Refusal('invalid-input', `age: No step starts at ${age} months. Give one of ${ages.join(', ')}.`);
}

/** It is an assumption, so it holds for every later snapshot. */
export class SelectFactor extends Write<Input, Selected> {}

@CommandHandler(SelectFactor)
export class SelectFactorHandler implements ICommandHandler<SelectFactor> {
  constructor(private readonly store: EventStore) {}

  execute({ input, author }: SelectFactor): Promise<Selected> {
    const { triangle, basis, age, factor, reason } = input;
    return this.store.write(author, async (tx) => {
      await tx.exclusive();
      const view = { sql: tx.sql, position: NOW };
      if (factor !== undefined) await refuseUnknownStep(view, input);
      const before = new Map(Object.entries((await assumptionsIn(view)).selections ?? {})).get(triangle) ?? [];
      const old = before.find((each) => each.basis === basis && each.age === age);
      const dryRun = author.dryRun === true;
      if (old?.factor === factor) return { dryRun, changed: false, selections: before };
      const selections = [
        ...before.filter((each) => each !== old),
        ...(factor === undefined ? [] : [{ basis, age, factor, reason }]),
      ];
      const changes = { selections: { [triangle]: selections.length > 0 ? selections : null } };
      await tx.append([AssumptionsStated.of(ASSUMPTIONS_STREAM, { changes }, { reason })]);
      return { dryRun, changed: true, selections };
    });
  }
}

export const selectionOperations = [
  write({
    name: 'selectFactor',
    summary: "Select a factor in place of a triangle's fitted one",
    route: 'POST /v1/selections',
    role: 'analyst',
    input: selectionInput,
    fields: { basis: { help: 'The default is incurred' }, age: { value: 'months' }, factor: { value: 'number' } },
    result: selectedSchema,
    request: (input, author) => new SelectFactor(input, author),
    cli: {
      usage: 'select-factor <triangle>',
      section: 'Price and reserve',
      examples: ['"Auto liability" --age 12 --factor 1.45 --reason "2019 had one large claim"'],
      print: ({ selections }) => [
        ...selections.map(({ basis, age, factor, reason }) => `${basis}, from ${age} months: ${factor} (${reason})`),
        'This holds from the next snapshot on.',
      ],
    },
    console: [
      {
        on: 'factor',
        label: 'Select',
        about: 'In place of the fitted factor from {age} months. It holds from the next snapshot on.',
        taken: ['triangle', 'basis', 'age'],
        ask: ['factor', 'reason'],
        insist: ['factor'],
      },
      {
        on: 'factor',
        label: 'Use the fitted',
        about: 'From the next snapshot on.',
        when: { selected: true },
        taken: ['triangle', 'basis', 'age'],
        fixed: { withdraw: true },
        ask: ['reason'],
      },
    ],
  }),
];
