import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import type { z } from 'zod';
import { type Performed, SecondPerson } from '#book/requests';
import { Issuer } from '#finance/invoicing';
import { type Transaction, Write } from '#platform/event-store';
import { type Cli, type Operation, write, type WriteDeclaration } from '#platform/operations';
import { type Outcome, printUndone, type Undone, undoneSchema } from './undone.js';

export interface Undoing<Input = never> {
  /** It is stored with each request for a second person, so it never changes. */
  name: string;
  describe: (input: Input) => string;
  perform: (tx: Transaction, input: Input, issuer: Issuer) => Promise<Performed<Outcome>>;
}

const UNDOINGS = new Map<string, Undoing<object>>();

/** Every undoing takes the same road: it is done at once, unless it needs a second person. */
export class Undo extends Write<{ name: string; given: object }, Undone> {}

/** Makes an undoing known, and gives the maker of its command. */
export function undoing<Input extends object>(each: Undoing<Input>): (input: Input, author: Undo['author']) => Undo {
  UNDOINGS.set(each.name, each as unknown as Undoing<object>);
  return (given, author) => new Undo({ name: each.name, given }, author);
}

type Declaration<Input, Params> = Omit<WriteDeclaration<Input, Params, Undone>, 'request' | 'result' | 'cli'> &
  Undoing<Input & Params> & { input: z.ZodType<Input>; cli: Cli<Undone> };

/** An undoing that is an operation of its own. */
export function undoOperation<Input extends object, Params = object>(
  declaration: Declaration<Input, Params>,
): Operation {
  const { describe, perform, cli, ...rest } = declaration;
  const request = undoing<Input & Params>({ name: rest.name, describe, perform });
  return write<Input, Params, Undone>({ ...rest, result: undoneSchema, request, cli: { ...cli, print: printUndone } });
}

@CommandHandler(Undo)
export class UndoHandler implements ICommandHandler<Undo> {
  constructor(
    private readonly secondPerson: SecondPerson,
    issuer: Issuer,
  ) {
    for (const { name, describe, perform } of UNDOINGS.values())
      secondPerson.register<object>({ name, describe, perform: (tx, input) => perform(tx, input, issuer) });
  }

  execute({ input: { name, given }, author }: Undo): Promise<Undone> {
    return this.secondPerson.write(this.secondPerson.named(name), given, author) as Promise<Undone>;
  }
}
