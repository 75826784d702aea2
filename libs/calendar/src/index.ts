export { addDays, addMonths, type Day, dayOf, daysBetween, FIRST_YEAR, isDay, LAST_YEAR, monthsBegun } from './day.js';
export { daySchema } from './day-schema.js';
