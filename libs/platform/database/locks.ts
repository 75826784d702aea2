/** The keys of PostgreSQL advisory locks. Processes of different releases must agree on them. */
export const LOCKS = { presence: 7_238_760_001, migration: 7_238_760_002, append: 7_238_760_003 } as const;

/** The first of two keys. The second is the id of a piece of work. */
export const WORK_LOCK = 723_876_004;

/** The first of two keys. The second stands for a kept table. */
export const KEPT_LOCK = 723_876_005;

/** The first of two keys. The second stands for a lane of errands. */
export const LANE_LOCK = 723_876_006;
