import { PASSWORD } from './api.js';

export const press = (scope, name) => scope.getByRole('button', { name, exact: true }).click();
export const follow = (scope, name) => scope.getByRole('link', { name, exact: true }).first().click();
export const see = (scope, text) => scope.getByText(text).first().waitFor();
export async function fill(scope, values) {
  for (const [name, value] of Object.entries(values)) await scope.locator(`[name="${name}"]`).fill(value);
}
export async function act(page, name, values) {
  await press(page, name);
  await fill(page.getByRole('dialog'), values);
  await press(page.getByRole('dialog'), name.replace('…', ''));
}
export async function drop(page, name, content) {
  const dataTransfer = await page.evaluateHandle(
    ([name, bytes]) => {
      const dragged = new DataTransfer();
      dragged.items.add(new File([new Uint8Array(bytes)], name));
      return dragged;
    },
    [name, [...content]],
  );
  await page.locator('.drop').dispatchEvent('drop', { dataTransfer });
}
export async function welcome(page, link, values) {
  await page.goto(link);
  await fill(page, { password: PASSWORD, ...values });
  await press(page, 'Save and sign in');
  await page.getByRole('heading', { name: 'Today' }).waitFor();
}

export const box = (scope, label) => scope.getByLabel(label, { exact: true });
export const row = (scope, name) => scope.getByRole('row', { name }).first().waitFor();
export const saved = async (page, asking) =>
  (await Promise.all([page.waitForEvent('download', { timeout: 120_000 }), asking]))[0];

export async function addClause(page, title) {
  await box(page, 'Another clause').selectOption(title);
  await press(page, 'Add the clause');
}

/** Adds rows to a small table, below the `after` rows that it has. Each is an object by the headings of its columns. */
export async function addRows(scope, table, rows, after = 0) {
  for (const [i, cells] of rows.entries()) {
    await press(scope, `Add a row to ${table}`);
    for (const [heading, text] of Object.entries(cells)) {
      const cell = box(scope, `${table}, row ${after + i + 1}, ${heading}`).first();
      await ((await cell.evaluate(({ tagName }) => tagName)) === 'SELECT' ? cell.selectOption(text) : cell.fill(text));
    }
  }
}

/** Has an administrator add a user, who then signs in on `page`. */
export async function addUser(administrator, page, name, ...roles) {
  const dialog = administrator.getByRole('dialog');
  await follow(administrator, 'Access');
  await press(administrator, 'Add a user');
  for (const role of roles) await dialog.getByLabel(role).check();
  await fill(dialog, { name });
  await press(dialog, 'Add a user');
  await welcome(page, await dialog.locator('code').innerText());
  await press(dialog, 'Close');
}

/** How many times the pointer is pressed during some steps. */
export async function clicksIn(page, steps) {
  await page.evaluate(() => {
    globalThis.clicks = 0;
    document.onpointerdown = () => (globalThis.clicks += 1);
  });
  await steps();
  return page.evaluate('clicks');
}
