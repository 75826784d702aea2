import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';

const released = JSON.parse(readFileSync('test/fixtures/format-1/surface.json', 'utf8'));
const today = JSON.parse(execFileSync(process.execPath, ['test/support/surface.js'], { encoding: 'utf8' }));

/** Each word of the release that today's product lacks, after the key that it stands under. */
function lost(before, now = {}) {
  return Object.entries<string>(before).flatMap(([key, words]) => {
    const kept = now[key]?.split(' ') ?? [];
    return words
      .split(' ')
      .filter((word) => !kept.includes(word))
      .map((word) => `${key}: ${word}`);
  });
}

it("keeps the release's commands, with their arguments and flags", () => {
  expect(Object.keys(released.commands).length).toBeGreaterThan(90);
  expect(lost(released.commands, today.commands)).toEqual([]);
});

it("keeps the release's routes, with their names, roles and fields, and requires no more", () => {
  expect(Object.keys(released.routes).length).toBeGreaterThan(80);
  for (const [route, { is, required, ...fields }] of Object.entries<Record<string, string>>(released.routes)) {
    const now = today.routes[route];
    const nowRequired = now?.required.split(' ').filter((name) => name && !required.split(' ').includes(name));
    expect([route, now?.is, nowRequired, lost(fields, now)]).toEqual([route, is, [], []]);
  }
});

it("keeps the release's library", () => {
  expect(released.library.values).toContain('rate');
  expect(lost(released.library, today.library)).toEqual([]);
});
