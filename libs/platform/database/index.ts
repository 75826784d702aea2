export { anyCase } from './any-case.js';
export { Conditions } from './conditions.js';
export { Database, outliveErrors, type Location, type Schema } from './database.js';
export { KEPT_LOCK, LOCKS, WORK_LOCK } from './locks.js';
export { Sql } from './sql.js';
