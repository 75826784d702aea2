import { z } from 'zod';
import { describeFault, type Fault, plural, Refusal } from './refusal.js';

const MAX_FAULTS = 1000;
const MAX_EXAMPLES = 5;

/** Something odd that does not stop the work, with its first few instances. */
export const warningSchema = z.object({
  code: z.string(),
  message: z.string(),
  count: z.number(),
  examples: z.array(z.string()),
});
export type Warning = z.output<typeof warningSchema>;

/** Gathers all that is wrong with an input, so that the user can mend it in one go. */
export class Findings {
  /** How many faults and warnings there have been. */
  count = 0;
  private readonly faults: Fault[] = [];
  private readonly byCode = new Map<string, Warning>();

  constructor(private readonly code: string) {}

  get warnings(): Warning[] {
    return [...this.byCode.values()];
  }

  get faultCount(): number {
    return this.faults.length;
  }

  fault(fault: Fault): void {
    this.count += 1;
    this.faults.push(fault);
    if (this.faults.length >= MAX_FAULTS) {
      throw new TooManyFaults(
        this.code,
        `Stopped after ${plural(MAX_FAULTS, 'fault')}. Nothing was recorded.`,
        this.faults,
      );
    }
  }

  warn(code: string, message: string, example?: Fault): void {
    let warning = this.byCode.get(code);
    if (!warning) {
      warning = { code, message, count: 0, examples: [] };
      this.byCode.set(code, warning);
    }
    this.count += 1;
    warning.count += 1;
    if (example && warning.examples.length < MAX_EXAMPLES) warning.examples.push(describeFault(example));
  }

  /** Keeps the refusal of one file as faults, so that the other files are still checked. */
  absorb(error: unknown, file: string): void {
    if (!(error instanceof Refusal) || error instanceof TooManyFaults) throw error;
    const faults = error.faults.length > 0 ? error.faults : [{ message: error.message }];
    for (const fault of faults) this.fault({ file, ...fault });
  }

  refuseIfFaulty(): void {
    if (this.faults.length === 0) return;
    throw new Refusal(this.code, `Found ${plural(this.faults.length, 'fault')}. Nothing was recorded.`, this.faults);
  }
}

class TooManyFaults extends Refusal {}
