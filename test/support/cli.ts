import { spawn } from 'node:child_process';
import { resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

const MAIN = resolve('dist/bin/retro.cjs');

/** Starts the built program. */
export function start(args, env = {}, cwd = process.env.TEST_FOLDER) {
  const child = spawn(process.execPath, [MAIN, ...args], { env: { ...process.env, RETRO_ACTOR: 'ana', ...env }, cwd });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
  const ended = new Promise((done) => child.on('close', (status) => done({ status, ...output })));
  return { child, output, ended };
}

export const retro = (...args) => start(...args).ended;

export async function retroJson(args, env, cwd) {
  const { status, stdout, stderr } = await retro([...args, '--json'], env, cwd);
  if (status !== 0) throw new Error(`retro ${args.join(' ')} ended with ${status}: ${stderr}`);
  return JSON.parse(stdout);
}

export async function until(check) {
  for (let tries = 0; tries < 1200; tries++) {
    const result = await check();
    if (result) return result;
    await sleep(50);
  }
  throw new Error(`It never came true: ${check}`);
}

const servers = [];

/** Starts a command that serves, on a free port. It is stopped after the test. */
export async function serve(args, env, cwd) {
  const server = start([...args, '--port', '0', '--json'], env, cwd);
  servers.push(server);
  return { ...server, ...JSON.parse(await until(() => server.output.stdout.endsWith('}\n') && server.output.stdout)) };
}

afterEach(() => Promise.all(servers.splice(0).map(({ child, ended }) => child.kill() && ended)));
