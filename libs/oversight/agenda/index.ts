import type { Contribution } from '#platform/event-store';
import { ListPeriodsHandler } from './periods.js';
import { ShowScheduleHandler } from './schedule.js';
import { ShowTodayHandler } from './today.js';

export { ListPeriods, periodFilter, periodSchema } from './periods.js';
export { scheduleSchema, ShowSchedule } from './schedule.js';
export { ShowToday, todaySchema } from './today.js';

export const agenda: Contribution = { providers: [ListPeriodsHandler, ShowScheduleHandler, ShowTodayHandler] };
