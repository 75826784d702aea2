import { createHmac } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { RebuildReadModels } from '#platform/event-store';
import { ListJobs, RetryJob } from '#platform/jobs';
import { AddEndpoint } from '#finance/delivery';
import { openBook } from '../support/book.js';
import { until } from '../support/cli.js';
import { policy } from '../support/terms.js';

it('signs each delivery, follows no redirect, and tries again with the same id', async () => {
  const received = [];
  const receiver = createServer(async (request, response) => {
    received.push({ url: request.url, headers: request.headers, body: await text(request) });
    response.writeHead(received.length === 1 ? 307 : 204, { location: '/elsewhere' }).end();
  }).listen(0, '127.0.0.1');
  await once(receiver, 'listening');
  try {
    const book = await openBook({ workers: ['rate', 'invoice', 'webhook'] });
    const jobs = async () => (await book.ask(ListJobs, { limit: 9 })).items;
    const { secret } = await book.send(AddEndpoint, { url: `http://127.0.0.1:${receiver.address().port}/hook-path` });
    await book.contracts(policy());
    await book.losses('2024-07-01', { K1: 90000 });
    await book.run('2024-07-01');

    const failed = await until(async () => (await jobs()).find(({ error }) => error));
    expect(failed.error).toMatch(/answered 307, and redirects are not followed/);
    await book.send(RetryJob, { id: failed.id });
    await until(async () => (await jobs()).length === 0);

    expect(received.map(({ url }) => url)).toEqual(['/hook-path', '/hook-path']);
    const { headers, body } = received[1];
    const signed = createHmac('sha256', Buffer.from(secret.slice('whsec_'.length), 'base64')).update(
      `${headers['webhook-id']}.${headers['webhook-timestamp']}.${body}`,
    );
    expect(headers).toMatchObject({
      'webhook-signature': `v1,${signed.digest('base64')}`,
      'webhook-id': received[0].headers['webhook-id'],
    });
    expect(JSON.parse(body)).toMatchObject({
      type: 'invoice.issued',
      data: { number: 1, contract: 'C-1', amount: '10000.00' },
    });

    await book.send(RebuildReadModels);
    expect(await jobs()).toEqual([]);
    expect(JSON.stringify(await book.events())).not.toMatch(/whsec_|hook-path/);
  } finally {
    receiver.close().closeAllConnections();
  }
});

it('serves a healthy endpoint while another hangs, outside any transaction, and backs the other off alone', async () => {
  const hanging = [];
  const delivered = [];
  const receiver = createServer((request, response) => {
    if (request.url === '/hangs') return hanging.push(request.socket);
    delivered.push(request.headers['webhook-id']);
    response.end();
  }).listen(0, '127.0.0.1');
  await once(receiver, 'listening');
  try {
    const book = await openBook({ workers: ['rate', 'invoice', 'webhook'] });
    const at = (path) => book.send(AddEndpoint, { url: `http://127.0.0.1:${receiver.address().port}${path}` });
    const [silent] = [await at('/hangs'), await at('/answers')];
    const ids = Array.from({ length: 12 }, (_, i) => `C-${i}`);
    await book.contracts(ids.map((id) => policy({ id })));
    await book.losses(
      '2024-07-01',
      ids.map((id) => ({ policy: id, claim: id, incurred: 90000 })),
    );
    await book.run('2024-07-01');
    await until(() => delivered.length === 12 && hanging.length > 0);
    const owed = () => book.sql("SELECT payload ->> 'endpoint' AS endpoint, attempts FROM work");
    await until(async () => (await owed()).length === 12);

    expect(new Set(delivered).size).toBe(12);
    expect(await owed()).toEqual(Array(12).fill({ endpoint: silent.id, attempts: 0 }));
    const open =
      "SELECT FROM pg_stat_activity WHERE datname = current_database() AND xact_start < now() - interval '1 second'";
    await sleep(1500);
    expect(await book.sql(open)).toEqual([]);
    hanging[0].destroy();
    await until(async () => (await owed()).every(({ attempts }) => attempts === 1));
    expect(hanging).toHaveLength(1);
  } finally {
    receiver.close().closeAllConnections();
  }
});
