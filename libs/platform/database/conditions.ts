/** Builds a WHERE clause from the filters that are set, keeping their values as parameters. */
export class Conditions {
  readonly parameters: unknown[] = [];
  private readonly clauses: string[] = [];

  /** The placeholder for a value. */
  bind(value: unknown): string {
    return `$${this.parameters.push(value)}`;
  }

  add(clause: string): this {
    this.clauses.push(`(${clause})`);
    return this;
  }

  /** Adds the clause if there is a value. Each `?` in it stands for that value. */
  when(value: unknown, clause: string): this {
    if (value === undefined) return this;
    const placeholder = this.bind(value);
    return this.add(clause.replaceAll('?', () => placeholder));
  }

  get text(): string {
    return this.clauses.join(' AND ') || 'true';
  }
}
