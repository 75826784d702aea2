import { Column, Entity, PrimaryColumn } from 'typeorm';

/** A request to bring the book up to a day. What it did is in the log; this row only groups it. */
@Entity('runs')
export class Run {
  @PrimaryColumn('uuid')
  id!: string;

  @Column('text')
  valuation!: string;

  @Column('text')
  actor!: string;

  @Column('integer')
  contracts!: number;

  @Column('integer')
  batches!: number;

  @Column('timestamptz', { name: 'started_at' })
  startedAt!: Date;
}
