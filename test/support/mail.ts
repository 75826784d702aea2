import { startMailServer } from './smtp-server.js';

export { answer, readMail } from './smtp-server.js';

const servers = [];

/** One that is closed after the test. */
export async function mailServer(hooks, options) {
  const server = await startMailServer(hooks, options);
  servers.push(server);
  return server;
}

afterEach(() => Promise.all(servers.splice(0).map((server) => server.close())));
