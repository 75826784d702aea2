export { Jobs, REDIS_URL } from './jobs.js';
export { type JobView, ListJobs, ListJobsHandler, RetryJob, RetryJobHandler } from './owed-work.js';
export type { Errand, JobKind, QueueState, Work } from './work.js';
export { Threads } from './threads/threads.js';
export { jobOperations } from './owed-work.js';
export { LaneDown } from './work.js';
