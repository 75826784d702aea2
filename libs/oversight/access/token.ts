import { Column, Entity, PrimaryColumn } from 'typeorm';
import { z } from 'zod';
import { EventType } from '#platform/event-store';
import { line } from '#core';
import { type Role, ROLES } from '#platform/operations';

export const actorSchema = line(200);

export const ACCESS_STREAM = 'access';

/** Kept outside the log, which is exported and cannot forget. */
@Entity('tokens')
export class Token {
  @PrimaryColumn('text')
  id!: string;

  /** SHA-256 of the secret. The secret is random and long, so a slow hash would add nothing. */
  @Column('text')
  hash!: string;

  @Column('text')
  owner!: string;

  @Column('text', { array: true })
  roles!: Role[];

  @Column('timestamptz', { name: 'issued_at' })
  issuedAt!: Date;

  @Column('boolean')
  revoked!: boolean;
}

export const tokenSchema = z.object({
  id: z.string(),
  owner: z.string(),
  roles: z.array(z.enum(ROLES)),
  issuedAt: z.string(),
  revoked: z.boolean(),
});
export type TokenView = z.output<typeof tokenSchema>;

export function showToken({ id, owner, roles, issuedAt, revoked }: Token): TokenView {
  return { id, owner, roles, issuedAt: issuedAt.toISOString(), revoked };
}

export const TokenIssued = new EventType<{ id: string; owner: string; roles: Role[] }>('TokenIssued', {
  describe: ({ id, owner, roles }) => `Token ${id} for ${owner}, as ${roles.join(', ')}`,
});
export const TokenRevoked = new EventType<{ id: string; owner: string }>('TokenRevoked', {
  describe: ({ id, owner }) => `Token ${id} of ${owner}`,
});
