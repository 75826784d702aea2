/** The keys of PostgreSQL advisory locks. Processes of different releases must agree on them. */
export const LOCKS = { presence: 7_238_760_001, migration: 7_238_760_002, append: 7_238_760_003 } as const;
