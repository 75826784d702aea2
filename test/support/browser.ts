import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

const folders = process.env.PATH.split(delimiter);
// The first is the same engine without the browser around it, and takes less time.
const found = ['chromium-headless-shell', 'chromium', 'chromium-browser', 'google-chrome']
  .flatMap((name) => folders.map((folder) => join(folder, name)))
  .find(existsSync);
const executablePath = process.env.CHROMIUM ?? found;
if (!executablePath && !process.env.CI)
  process.stderr.write("Chromium is not on the PATH or in CHROMIUM, so the console's browser tests are skipped.\n");

export const withBrowser = executablePath || process.env.CI ? it : it.skip;

const AXE = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8');
let browser;
const troubles = [];

/** A page of its own session. An error in it, a dialog, or a request to another host fails the test. */
export async function openPage(url) {
  browser ??= await chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
  const page = await (
    await browser.newContext({
      baseURL: url,
      viewport: { width: 1360, height: 820 },
      locale: 'en-GB',
      reducedMotion: 'reduce',
    })
  ).newPage();
  page.on('pageerror', (error) => troubles.push(error.message));
  page.on('dialog', (dialog) => troubles.push(`A dialog: ${dialog.message()}`));
  page.on('console', (message) => /Content Security Policy/.test(message.text()) && troubles.push(message.text()));
  page.on(
    'request',
    (request) => !request.url().startsWith(url) && !request.url().startsWith('data:') && troubles.push(request.url()),
  );
  return page;
}

/** A name in camel case, JSON, a flag, a command, or the validator's own words. Formulas and secrets stand in `code`. */
const NOT_FOR_PEOPLE =
  /\b[a-z]{2,}[A-Z]\w*|\{ ?"|\[ ?["[]|(?<!\S)--[a-z]|\bretro (?:import|run|contract|party|settings|journal)|Invalid (?:input|option)|Too (?:small|big):|undefined|\[object|NaN/;

function wordsOn(page) {
  return page.evaluate(() => {
    const copy = document.body.cloneNode(true);
    for (const each of copy.querySelectorAll('code, style, .cm-editor')) each.remove();
    const texts = document.createTreeWalker(copy, NodeFilter.SHOW_TEXT);
    const words = [...copy.querySelectorAll('[placeholder]')].map((box) => box.placeholder);
    while (texts.nextNode()) words.push(texts.currentNode.data);
    return words;
  });
}

/** It runs in the page. The lesser rules take much of axe's time, and so does bringing back all that passed. */
async function seriousViolations() {
  const { axe } = globalThis;
  const lesser = axe._audit.rules.filter(({ impact }) => impact === 'minor' || impact === 'moderate');
  const rules = Object.fromEntries(lesser.map(({ id }) => [id, { enabled: false }]));
  return (await axe.run({ rules, resultTypes: ['violations'], selectors: false })).violations;
}

/** Waits for the view, has axe look at it, and reads its words. With SCREENSHOTS set to a folder, it leaves a picture there. */
export async function inspect(page, name) {
  await page.locator('h1').waitFor();
  await page.waitForFunction(() => !document.querySelector('.mantine-Loader-root'));
  await page.waitForTimeout(250);
  await page.waitForFunction(() => !document.querySelector('.mantine-Loader-root'));
  if (process.env.SCREENSHOTS)
    await page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`), fullPage: true });
  for (const words of await wordsOn(page)) if (NOT_FOR_PEOPLE.test(words)) troubles.push(`${name}: ${words}`);
  if (!(await page.evaluate('Boolean(window.axe)'))) await page.evaluate(AXE);
  const violations = await page.evaluate(seriousViolations);
  for (const { id, nodes } of violations)
    troubles.push(`${name}: ${id}: ${nodes[0].html.slice(0, 200)} ${nodes[0].failureSummary}`);
}

afterEach(async () => {
  const pages = process.env.SCREENSHOTS ? (browser?.contexts() ?? []).flatMap((context) => context.pages()) : [];
  for (const [i, page] of pages.entries())
    await page.screenshot({ path: join(process.env.SCREENSHOTS, `last-${i + 1}.png`), fullPage: true });
  await browser?.close();
  browser = undefined;
  expect(troubles.splice(0)).toEqual([]);
});
