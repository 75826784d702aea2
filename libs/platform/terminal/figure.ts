/** An estimate, which is a float. Small ones keep more decimals. */
export function figure(value: number | null | undefined, digits = 2): string {
  if (value === null || value === undefined) return '';
  const text = value.toFixed(digits);
  return /[1-9]/.test(text) ? text : text.replace('-', '');
}

export function percent(value: number | null | undefined, digits = 1): string {
  return value === null || value === undefined ? '' : `${figure(100 * value, digits)}%`;
}
