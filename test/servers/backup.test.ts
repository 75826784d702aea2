import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PASSWORD, serveBook } from '../support/api.js';
import { openBook } from '../support/book.js';
import { retro, retroJson } from '../support/cli.js';
import { file, folder } from '../support/files.js';

it('brings back users, tokens and endpoints if the backup was asked for them, and holds no secret otherwise', async () => {
  const book = await openBook({ workers: false });
  await (await serveBook(book)).user('ana', 'finance');
  const { token } = await book.do('issueToken', { owner: 'billing', roles: ['viewer'] });
  const endpoint = await book.do('addEndpoint', { url: 'http://127.0.0.1:9/hook' });
  const [plain, whole] = ['plain', 'whole'].map((name) => join(folder(), `${name}.jsonl`));
  await retroJson(['export', 'events', '-o', plain], book.env);
  await retroJson(['export', 'events', '--with-access', '-o', whole], book.env);
  const restored = await openBook({ workers: false });
  const damaged = file('damaged.jsonl', readFileSync(whole, 'utf8').replace('finance', 'analyst'));

  expect(readFileSync(plain, 'utf8')).not.toMatch(/whsec_|scrypt|\/hook/);
  expect((await retro(['restore', damaged.path], restored.env)).stderr).toMatch(
    /users, tokens or endpoints are damaged/,
  );
  expect(await retroJson(['restore', whole], restored.env)).toMatchObject({
    access: { users: 1, tokens: 1, webhook_endpoints: 1 },
  });
  const { call } = await serveBook(restored);
  expect((await call('/auth/sign-in', { name: 'ana', password: PASSWORD })).status).toBe(200);
  expect(await (await call('/v1/me', undefined, { authorization: `Bearer ${token}` })).json()).toMatchObject({
    name: 'billing',
  });
  expect(await restored.sql('SELECT id, url, secret FROM webhook_endpoints')).toEqual([endpoint]);
});
