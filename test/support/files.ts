import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, writeFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import Papa from 'papaparse';

export const folder = () => mkdtempSync(join(process.env.TEST_FOLDER, 'f-'));
export const sourceAt = (path) => ({ name: basename(path), path });

export function file(name, content) {
  const path = join(folder(), name);
  writeFileSync(path, typeof content === 'string' || Buffer.isBuffer(content) ? content : JSON.stringify(content));
  return sourceAt(path);
}

export const csv = (rows, name = 'losses.csv') =>
  file(name, Papa.unparse(rows, { columns: [...new Set(rows.flatMap(Object.keys))] }));
export const parseCsv = (text) => Papa.parse(text, { header: true, skipEmptyLines: true }).data;

export const shared = (...path) => resolve('../shared', ...path);

/** Skipped where the reference books or a tool are absent. In CI a missing tool is a failure. */
export const withShared = existsSync(shared()) ? describe : describe.skip;
export const withTool = (tool) => (process.env.CI || !spawnSync(tool, ['--version']).error ? it : it.skip);

export function tool(name, ...args) {
  const { status, stdout, stderr, error } = spawnSync(name, args, {
    encoding: 'utf8',
    maxBuffer: 1 << 28,
    env: { ...process.env, LC_ALL: 'C.UTF-8' },
  });
  if (status !== 0) throw new Error(`${name} failed: ${error ?? stderr}`);
  return stdout;
}

export function libreOffice(format, paths) {
  const out = folder();
  tool(
    'soffice',
    `-env:UserInstallation=file://${folder()}`,
    '--headless',
    '--convert-to',
    format,
    '--outdir',
    out,
    ...paths,
  );
  return out;
}

export async function collect(pieces) {
  const all = [];
  for await (const piece of pieces) all.push(piece);
  return all;
}
