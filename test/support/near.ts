export function near(actual, expected, within) {
  expect(actual).toBeGreaterThanOrEqual(expected - within);
  expect(actual).toBeLessThanOrEqual(expected + within);
}
