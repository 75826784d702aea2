/** The least x in [low, high] at which a condition holds, given that it holds from there on. */
export function firstWhere(holds: (x: number) => boolean, low: number, high: number): number {
  if (holds(low)) return low;
  for (let step = 0; step < 200; step++) {
    const middle = (low + high) / 2;
    if (middle <= low || middle >= high) break;
    if (holds(middle)) high = middle;
    else low = middle;
  }
  return high;
}

/** A zero between two points of unlike sign, by false position with the Illinois rule. */
export function rootOf(f: (x: number) => number, a: number, b: number): number {
  let fa = f(a);
  let fb = f(b);
  const close = 1e-13 * Math.max(Math.abs(a), Math.abs(b));
  for (let step = 0; step < 200 && fb !== 0 && Math.abs(b - a) > close; step++) {
    // Every fourth step halves, so that a flat stretch or an infinite value cannot stall it.
    const guess = (a * fb - b * fa) / (fb - fa);
    const x = step % 4 !== 3 && Number.isFinite(guess) ? guess : (a + b) / 2;
    const fx = f(x);
    if (Math.sign(fx) === Math.sign(fb)) {
      fa /= 2;
    } else {
      a = b;
      fa = fb;
    }
    b = x;
    fb = fx;
  }
  return b;
}

/** Where a function with one peak is highest, by golden section. */
export function maximise(f: (x: number) => number, low: number, high: number): number {
  const part = (3 - Math.sqrt(5)) / 2;
  for (let step = 0; step < 50; step++) {
    const left = low + part * (high - low);
    const right = high - part * (high - low);
    if (f(left) < f(right)) low = left;
    else high = right;
  }
  return (low + high) / 2;
}
