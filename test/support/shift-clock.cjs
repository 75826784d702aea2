// Loaded before the product, so that its machine's clock is off by CLOCK_SHIFT_MS.
const shift = Number(process.env.CLOCK_SHIFT_MS);
const { now } = Date;
globalThis.Date = new Proxy(Date, {
  construct: (Real, given) => new Real(...(given.length > 0 ? given : [now() + shift])),
  get: (Real, name) => (name === 'now' ? () => now() + shift : Real[name]),
});
