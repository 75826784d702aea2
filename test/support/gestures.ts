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
