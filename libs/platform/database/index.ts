export { anyCase } from './any-case.js';
export { Conditions } from './conditions.js';
export { type Connector, explainRights, isPermanent, silenceSeconds } from './connection.js';
export { Database, type Location, type Schema } from './database.js';
export { KEPT_LOCK, LANE_LOCK, LOCKS, WORK_LOCK } from './locks.js';
export { Sql, type Value } from './sql.js';
