import type { Contribution } from '#platform/event-store';
import { keptPeriods, ListPeriodsHandler, periodQueries } from './periods.js';
import { scheduleQueries, ShowScheduleHandler } from './schedule.js';
import { SearchHandler, searchQueries } from './search.js';
import { keptApprovals, ShowTodayHandler, todayQueries } from './today.js';

export { ListPeriods } from './periods.js';
export { scheduleSchema, ShowSchedule } from './schedule.js';
export { ShowToday } from './today.js';

export const agenda: Contribution = {
  kept: [keptPeriods, keptApprovals],
  providers: [ListPeriodsHandler, SearchHandler, ShowScheduleHandler, ShowTodayHandler],
  operations: [...todayQueries, ...periodQueries, ...scheduleQueries, ...searchQueries],
};
