import type { Contribution } from '#platform/event-store';
import { ListPeriodsHandler, periodQueries } from './periods.js';
import { scheduleQueries, ShowScheduleHandler } from './schedule.js';
import { ShowTodayHandler, todayQueries } from './today.js';

export { ListPeriods } from './periods.js';
export { scheduleSchema, ShowSchedule } from './schedule.js';
export { ShowToday } from './today.js';

export const agenda: Contribution = {
  providers: [ListPeriodsHandler, ShowScheduleHandler, ShowTodayHandler],
  operations: [...todayQueries, ...periodQueries, ...scheduleQueries],
};
