import type { Source } from '#platform/tables';
import { type Cli, type Form, type Operation, write, type WriteDeclaration } from './operation.js';

interface ImportDeclaration<Input, Result> extends Omit<
  WriteDeclaration<Input, { sources: Source[] }, Result>,
  'route' | 'params' | 'cli' | 'console'
> {
  /** The word in `retro import WORD FILE...` and `POST /v1/imports/WORD`. */
  of: string;
  cli: Omit<Cli<NoInfer<Result>>, 'usage'>;
  console: Pick<Form, 'label' | 'ask'> & Required<Pick<Form, 'outcome'>>;
}

/** A write that reads files. Its request gets them as `sources`, and its input holds the options. */
export function fileImport<Input, Result = never>({
  of,
  cli,
  console,
  ...rest
}: ImportDeclaration<Input, Result>): Operation {
  const operation = write<Input, { sources: Source[] }, Result>({
    ...rest,
    route: `POST /v1/imports/${of}`,
    cli: { ...cli, usage: `import ${of} <files...>` },
    console: { ...console, on: 'import' },
  });
  return { ...operation, kind: 'import' };
}
