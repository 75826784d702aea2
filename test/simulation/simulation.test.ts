import { execFile } from 'node:child_process';

const simulate = (...args) =>
  new Promise((done) =>
    execFile(process.execPath, ['test/simulation/run.js', ...args], (error, stdout, stderr) =>
      done({ status: error?.code ?? 0, stdout, stderr }),
    ),
  );

it('survives every kind of fault, and still agrees with the model', async () => {
  expect(await simulate('--faults', '11')).toMatchObject({
    status: 0,
    stderr: '',
    stdout: expect.stringMatching(/Survived 11 faults/),
  });
});

it.each([
  // What fails first depends on which of the lost writes is missed first.
  ['durability', /^Failed after \d+ steps/],
  ['once', /differs from the model/],
])('fails when the guard of %s is broken', async (guard, words) => {
  expect(await simulate('--faults', '40', '--no-redis', '--break', guard)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(words),
  });
});
