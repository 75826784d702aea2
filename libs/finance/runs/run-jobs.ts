import { Injectable } from '@nestjs/common';
import { adjustContracts } from '#book/adjustments';
import type { Day } from '#core';
import type { Transaction } from '#platform/event-store';
import { Issuer } from '#finance/invoicing';
import { type JobKind, Jobs } from '#platform/jobs';

export interface Batch {
  contracts: string[];
  valuation: Day;
  issueDate?: Day;
}

type Listener = (tx: Transaction, run: string, valuation: Day) => Promise<void>;

const RETRY_AFTER = [1, 4];
/** A second would share the thread with the holder of the append lock, and keep other workers waiting for longer. */
const AT_ONCE = 1;

/** The two jobs of a run. Both do only what is still owed, so doing either twice bills nothing more. */
@Injectable()
export class RunJobs {
  static readonly KINDS = ['rate', 'invoice'];

  readonly rate: JobKind<Batch> = {
    name: 'rate',
    atOnce: AT_ONCE,
    retryAfter: RETRY_AFTER,
    perform: async (tx, { payload, run }) => {
      // Owed first, as rating ends by taking the append lock.
      await this.jobs.owe(tx, this.invoice, [payload], run!);
      await this.rateBatch(tx, payload, run!);
    },
  };

  private readonly invoice: JobKind<Batch> = {
    name: 'invoice',
    atOnce: AT_ONCE,
    retryAfter: RETRY_AFTER,
    perform: async (tx, { id, payload, run }) => {
      await this.invoiceBatch(tx, payload, run!);
      // Under the append lock, exactly one batch finds itself the last.
      await tx.holdLock();
      const other = await tx.sql.first('SELECT 1 FROM work WHERE run = $1 AND id <> $2 AND NOT failed LIMIT 1', [
        run,
        id,
      ]);
      if (!other) await this.finished(tx, run!, payload.valuation);
    },
  };

  private readonly listeners: Listener[] = [];

  constructor(
    private readonly jobs: Jobs,
    private readonly issuer: Issuer,
  ) {
    jobs.register(this.rate);
    jobs.register(this.invoice);
  }

  /** A listener runs in the transaction that ends a run. */
  onFinished(listener: Listener): void {
    this.listeners.push(listener);
  }

  async finished(tx: Transaction, run: string, valuation: Day): Promise<void> {
    for (const listener of this.listeners) await listener(tx, run, valuation);
  }

  async rateBatch(tx: Transaction, { contracts, valuation, issueDate }: Batch, run: string): Promise<void> {
    const { obstacles, takenBack } = await adjustContracts(tx, contracts, valuation, run);
    await this.issuer.cancelWithdrawn(tx, takenBack, { run, issueDate });
    await tx.sql.insert(
      'run_obstacles',
      obstacles.map(({ contract, needs, period, message }) => ({ run, contract, needs, period, message })),
    );
  }

  async invoiceBatch(tx: Transaction, { contracts, issueDate }: Batch, run: string): Promise<void> {
    await this.issuer.issue(tx, contracts, { run, issueDate });
  }
}
