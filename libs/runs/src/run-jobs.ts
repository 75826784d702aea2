import { Injectable } from '@nestjs/common';
import { adjustContracts } from '#adjustments';
import type { Day } from '#calendar';
import type { Transaction } from '#event-store';
import { Issuer } from '#invoicing';
import { type JobKind, Jobs } from '#jobs';

export interface Batch {
  contracts: string[];
  valuation: Day;
  issueDate?: Day;
}

const RETRY_AFTER = [1, 4];

/** The two jobs of a run. Both do only what is still owed, so doing either twice bills nothing more. */
@Injectable()
export class RunJobs {
  static readonly KINDS = ['rate', 'invoice'];

  readonly rate: JobKind<Batch> = {
    name: 'rate',
    retryAfter: RETRY_AFTER,
    perform: async (tx, { payload, run }) => {
      await this.rateBatch(tx, payload, run!);
      await this.jobs.owe(tx, this.invoice, [payload], run!);
    },
  };

  private readonly invoice: JobKind<Batch> = {
    name: 'invoice',
    retryAfter: RETRY_AFTER,
    perform: (tx, { payload, run }) => this.invoiceBatch(tx, payload, run!),
  };

  constructor(
    private readonly jobs: Jobs,
    private readonly issuer: Issuer,
  ) {
    jobs.register(this.rate);
    jobs.register(this.invoice);
  }

  async rateBatch(tx: Transaction, { contracts, valuation }: Batch, run: string): Promise<void> {
    const obstacles = await adjustContracts(tx, contracts, valuation, run);
    await tx.sql.insert(
      'run_obstacles',
      obstacles.map(({ contract, needs, period, message }) => ({ run, contract, needs, period, message })),
    );
  }

  async invoiceBatch(tx: Transaction, { contracts, issueDate }: Batch, run: string): Promise<void> {
    await this.issuer.issue(tx, contracts, { run, issueDate });
  }
}
