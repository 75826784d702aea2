import type { OutCell, Sheet } from '#platform/tables';

/** A sheet of labelled figures, one a row. */
export class Figures {
  readonly rows: OutCell[][] = [];

  constructor(readonly name: string) {}

  /** Returns the address of the figure. */
  add(label: OutCell, figure: OutCell, note?: string): string {
    const row = this.rows.push([label, figure, note === undefined ? undefined : `  ${note}`]);
    return `${this.name}!$B$${row}`;
  }

  get sheet(): Sheet {
    return { name: this.name, widths: [42, 22, 50], rows: [this.rows] };
  }
}
