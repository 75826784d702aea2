import FFT from 'fft.js';

/** The Fourier transform of n real numbers and its inverse, each by one complex transform of half the size. */
export class RealTransform {
  private static readonly kept = new Map<number, RealTransform>();
  private readonly half: FFT;
  private readonly turns: Float64Array;
  private readonly work: Float64Array;

  private constructor(private readonly n: number) {
    this.half = new FFT(n / 2);
    this.work = new Float64Array(n);
    this.turns = new Float64Array(n + 2);
    for (let k = 0; k <= n; k += 2) {
      this.turns[k] = Math.cos((Math.PI * k) / n);
      this.turns[k + 1] = Math.sin((Math.PI * k) / n);
    }
  }

  /** Its tables take longer to make than a transform, so small ones are kept. */
  static of(n: number): RealTransform {
    const transform = RealTransform.kept.get(n) ?? new RealTransform(n);
    if (n <= 1 << 17) RealTransform.kept.set(n, transform);
    return transform;
  }

  /** The first n/2 + 1 terms of the spectrum, real and imaginary parts in turn. */
  forward(values: Float64Array): Float64Array {
    const spectrum = new Float64Array(this.n + 2);
    this.half.transform(this.work, values);
    this.untangle(this.work, spectrum, -1, this.n);
    return spectrum;
  }

  inverse(spectrum: Float64Array, values: Float64Array): void {
    this.untangle(spectrum, this.work, 1, this.n - 2);
    this.half.inverseTransform(values, this.work);
  }

  /** Passes between the spectrum of the reals and that of the same numbers paired up as complex ones. */
  private untangle(from: Float64Array, to: Float64Array, sign: number, last: number): void {
    const { n, turns } = this;
    const wrap = from.length === n ? n - 1 : -1;
    for (let k = 0; k <= last; k += 2) {
      const i = k & wrap;
      const j = (n - k) & wrap;
      const re = (from[i]! - from[j]!) / 2;
      const im = (from[i + 1]! + from[j + 1]!) / 2;
      const cos = sign * turns[k]!;
      const sin = turns[k + 1]!;
      to[k] = (from[i]! + from[j]!) / 2 - sin * re - cos * im;
      to[k + 1] = (from[i + 1]! - from[j + 1]!) / 2 + cos * re - sin * im;
    }
  }
}
