// What programs can rely on in a built product: its commands, its routes and its library.
// `node test/support/surface.js FOLDER` prints that of the product in a folder, to freeze a release's.
import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';

/** The first column of a section of a help page. */
function termsIn(page, heading) {
  const sections = page.split('\n\n').filter((section) => heading.test(section));
  return sections.flatMap((section) => [...section.matchAll(/^ {2}(\S.*?)(?: {2}|$)/gm)].map(([, term]) => term));
}

/** A command's arguments and flags. The names in brackets are left out, as no script holds them. */
async function commandsOf(root, words = []) {
  const args = [join(root, 'dist/bin/retro.cjs'), ...words, '--help'];
  const { stdout: page } = await promisify(execFile)(process.execPath, args);
  const usage = page.split('\n')[0].replace('[options]', '').replace('[command]', '');
  const own = [
    `(${(usage.match(/[<[].*/)?.[0] ?? '').trim().replace(/\w+/g, '').replaceAll(' ', ',')})`,
    ...termsIn(page, /^Options:/).map((flag) => flag.replace(', ', ',').replace(/ <.*/, '=')),
  ];
  const commands = { [['retro', ...words].join(' ')]: own.filter((each) => each !== '-h,--help').join(' ') };
  const children = termsIn(page, /^(?!Usage|Options|Global|Examples|Start here)[\w ]+:\n/);
  for (const child of children.map((term) => term.split(' ')[0])) {
    if (child !== 'help') Object.assign(commands, await commandsOf(root, [...words, child]));
  }
  return commands;
}

/** Adds the names in a schema to `found`, under the path of the object that holds them. A choice is `name=value`. */
function collectFields(schema, path, found, document, refs = []) {
  if (!schema || refs.includes(schema.$ref)) return;
  const descend = (inner, at) => collectFields(inner, at, found, document, [...refs, schema.$ref ?? '']);
  if (schema.$ref) descend(document.components.schemas[schema.$ref.split('/').at(-1)], path);
  for (const inner of [schema.items, schema.additionalProperties, schema.anyOf, schema.oneOf, schema.allOf].flat()) {
    descend(inner, path);
  }
  for (const [name, inner] of Object.entries(schema.properties ?? {})) {
    const choices = path.startsWith('answer') ? [] : (inner.enum ?? []).map((value) => `${name}=${value}`);
    found[path] = [...new Set([...(found[path] ?? []), name, ...choices])];
    descend(inner, `${path}.${name}`);
  }
}

function routeOf(operation, document) {
  const { operationId, description, parameters = [], requestBody, responses = {} } = operation;
  const found = {};
  const properties = Object.fromEntries(parameters.map(({ name, schema }) => [name, schema]));
  collectFields({ properties }, 'parameters', found, document);
  const bodies = Object.values(requestBody?.content ?? {}).map(({ schema }) => schema);
  for (const body of bodies) collectFields(body, 'body', found, document);
  const [status, success] = Object.entries(responses)[0];
  for (const { schema } of Object.values(success.content ?? {})) collectFields(schema, 'answer', found, document);
  const required = [
    ...parameters.filter((each) => each.required).map(({ name }) => name),
    ...bodies.flatMap((body) => body.required ?? []),
  ];
  return {
    is: [operationId, status, description].join(' ').trim(),
    required: required.sort().join(' '),
    media: Object.keys(success.content ?? {}).join(' '),
    ...Object.fromEntries(Object.entries(found).map(([path, names]) => [path, names.join(' ')])),
  };
}

async function routesOf(root) {
  const { describeApi } = await import(pathToFileURL(join(root, 'dist/apps/api/src/index.js')));
  const document = await describeApi();
  const routes = Object.entries(document.paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, each]) => [`${method.toUpperCase()} ${path}`, routeOf(each, document)]),
  );
  return Object.fromEntries(routes);
}

async function libraryOf(root) {
  const index = join(root, 'dist/apps/library/src/index');
  const values = Object.keys(await import(pathToFileURL(`${index}.js`)));
  const declarations = readFileSync(`${index}.d.ts`, 'utf8');
  const listed = [...declarations.matchAll(/^export (?:type )?\{([^}]*)\}/gm)].flatMap(([, names]) => names.split(','));
  const declared = [...declarations.matchAll(/^export (?:type|interface) (\w+)/gm)].map(([, name]) => name);
  const names = [...listed, ...declared].map((name) => name.trim().split(' ').at(-1));
  return { values: values.join(' '), types: names.filter((name) => name && !values.includes(name)).join(' ') };
}

const root = resolve(process.argv[2] ?? '.');
const surface = { commands: await commandsOf(root), routes: await routesOf(root), library: await libraryOf(root) };
console.log(JSON.stringify(surface, null, 1));
