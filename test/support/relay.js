import { once } from 'node:events';
import { connect, createServer } from 'node:net';

/** A relay before a PostgreSQL of the test's own. A connection that it silences stays open at both ends, and passes nothing. */
export async function startRelay(databaseUrl) {
  const { hostname, port } = new URL(databaseUrl);
  const links = new Set();
  const relay = {
    /** While set, it is shown what a client is about to send, with all that it has sent since its last BEGIN. */
    silenceIf: undefined,
    silenced: 0,
    silenceAll: () => links.forEach((link) => (link.isSilent = true)),
  };
  const server = createServer({ noDelay: true }, (client) => {
    const database = connect({ host: hostname, port: Number(port), noDelay: true });
    const link = { sockets: [client, database], isSilent: false, said: '' };
    links.add(link);
    client.on('data', (bytes) => {
      const text = bytes.toString('latin1', 0, 2000);
      if (!link.isSilent && relay.silenceIf?.(text, link.said)) {
        link.isSilent = true;
        relay.silenceIf = undefined;
        relay.silenced += 1;
      }
      link.said = /START TRANSACTION|COMMIT/.test(text) ? '' : (link.said + text).slice(-200_000);
      if (!link.isSilent) database.write(bytes);
    });
    database.on('data', (bytes) => link.isSilent || client.write(bytes));
    for (const socket of link.sockets) {
      socket.on('error', () => undefined);
      socket.on('close', () => {
        if (!link.isSilent) for (const each of link.sockets) each.end();
        if (link.sockets.every(({ destroyed }) => destroyed)) links.delete(link);
      });
    }
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return Object.assign(relay, {
    url: Object.assign(new URL(databaseUrl), { port: server.address().port }).href,
    close() {
      for (const { sockets } of links) for (const socket of sockets) socket.destroy();
      server.close();
    },
  });
}
