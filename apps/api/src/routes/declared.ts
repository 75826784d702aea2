import { Body, Controller, Get, Param, Post, Query, Req, type Type } from '@nestjs/common';
import { ApiExtension, ApiTags } from '@nestjs/swagger';
import { Ledger, OPERATIONS } from '#ledger';
import { describeForms, describeList, isList, type Operation } from '#platform/operations';
import { authorOf, described, type SignedRequest, WRITING } from '../route.js';
import { TakesFiles, withUploads } from '../uploads.js';

/** A larger import goes to another thread, so that the API keeps answering. A smaller one is done before that would start. */
const BYTES_IN_PLACE = 500_000;

function perform(ledger: Ledger, operation: Operation, request: SignedRequest, input: object): Promise<unknown> {
  if (operation.kind === 'query') return ledger.perform(operation, input);
  if (operation.kind === 'write')
    return ledger.perform(operation, input, authorOf(request, request.query, request.body));
  return withUploads(request, (sources, author) => {
    const bytes = sources.reduce((sum, source) => sum + source.bytes, 0);
    const whole = { ...input, sources };
    return bytes > BYTES_IN_PLACE ? ledger.aside(operation, whole, author) : ledger.perform(operation, whole, author);
  });
}

/** Readers of the document group the routes by their first word. */
const tagOf = (path: string): string => path.split('/')[2]!;

function methodDecorators(operation: Operation, method: string, path: string): MethodDecorator[] {
  const { kind, role, summary, result, status, page } = operation;
  const decorators = [
    ApiTags(tagOf(path)),
    method === 'GET' ? Get(path) : Post(path),
    ...described({ role, summary, returns: result!, status }),
  ];
  if (isList(operation)) decorators.push(ApiExtension('x-list', describeList(operation)));
  if (kind === 'query') return decorators;
  const forConsole = ApiExtension('x-console', { forms: describeForms(operation), page });
  if (kind === 'import') decorators.push(TakesFiles('files'));
  return [...decorators, ...WRITING, forConsole];
}

/** The request, each of the route's parameters, and then the input, if the operation takes one. */
function parameterDecorators({ kind, params, input }: Operation, method: string): ParameterDecorator[] {
  const decorators = [Req(), ...Object.entries(params).map(([name, schema]) => Param(name, { schema }))];
  if (!input) return decorators;
  // The body of an import is its files.
  const inBody = method === 'POST' && kind !== 'import';
  return [...decorators, inBody ? Body({ schema: input }) : Query({ schema: input })];
}

/** A controller of one route. The decorators are Nest's own, called here as the compiler would call them. */
function controllerOf(operation: Operation): Type {
  const { name } = operation;
  const [method, path] = operation.route!.split(' ') as [string, string];
  const paramNames = Object.keys(operation.params);

  @Controller()
  class Declared {
    constructor(readonly ledger: Ledger) {}
  }

  async function handle(this: Declared, request: SignedRequest, ...values: unknown[]): Promise<unknown> {
    const params = Object.fromEntries(paramNames.map((param, i) => [param, values[i]]));
    const input = { ...(values[paramNames.length] as object | undefined), ...params };
    return operation.answer(await perform(this.ledger, operation, request, input), input);
  }

  // The method's name becomes the operationId.
  Object.defineProperty(handle, 'name', { value: name });
  const descriptor = { value: handle };
  Object.defineProperty(Declared.prototype, name, descriptor);
  const parameters = parameterDecorators(operation, method);
  Reflect.defineMetadata(
    'design:paramtypes',
    parameters.map(() => Object),
    Declared.prototype,
    name,
  );
  parameters.forEach((decorate, index) => decorate(Declared.prototype, name, index));
  for (const decorate of methodDecorators(operation, method, path)) decorate(Declared.prototype, name, descriptor);
  return Declared;
}

export const DECLARED_ROUTES: Type[] = OPERATIONS.filter(({ route }) => route !== undefined).map(controllerOf);
