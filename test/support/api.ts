import { AddUser } from '#oversight/access';
import { startApi } from '#apps/api';

export const PASSWORD = 'correct horse battery';
const started = [];

/** The API on a free port. It is closed after the test, and `logged` has what it logged. */
export async function serveBook(book, options = {}) {
  const logged = [];
  const write = (fields, message) => logged.push({ ...fields, message });
  const api = await startApi(book.ledger, {
    port: 0,
    host: '127.0.0.1',
    log: { info: write, warn: write, error: write },
    ...options,
  });
  started.push(api);
  const call = (path, body, headers = {}) =>
    fetch(api.url + path, { method: body ? 'POST' : 'GET', body: JSON.stringify(body), headers, redirect: 'manual' });
  return {
    ...api,
    logged,
    call,
    /** Makes a user with a password, and gives the headers of a session. */
    async user(name, ...roles) {
      const { invitation } = await book.send(AddUser, { name, roles });
      return { cookie: cookieOf(await call('/auth/welcome', { invitation, password: PASSWORD })) };
    },
  };
}

export const cookieOf = (response) =>
  response.headers
    .getSetCookie()
    .map((cookie) => cookie.split(';')[0])
    .join('; ');

afterEach(() => Promise.all(started.splice(0).map((api) => api.close())));
