/** A calendar day as `YYYY-MM-DD`. Text has no time zone, and it sorts in date order. */
export type Day = string;

export const FIRST_YEAR = 1900;
export const LAST_YEAR = 2199;

function daysInMonth(year: number, month: number): number {
  if (month !== 2) return [4, 6, 9, 11].includes(month) ? 30 : 31;
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28;
}

function partsOf(day: Day): [year: number, month: number, date: number] {
  return [Number(day.slice(0, 4)), Number(day.slice(5, 7)), Number(day.slice(8, 10))];
}

function write(year: number, month: number, date: number): Day {
  return `${year}-${String(month).padStart(2, '0')}-${String(date).padStart(2, '0')}`;
}

/** The day, if the calendar has it and it lies in the supported years. */
export function dayOf(year: number, month: number, date: number): Day | undefined {
  const exists = month >= 1 && month <= 12 && date >= 1 && date <= daysInMonth(year, month);
  return exists && year >= FIRST_YEAR && year <= LAST_YEAR ? write(year, month, date) : undefined;
}

export function isDay(text: string): boolean {
  return /^\d{4}-\d\d-\d\d$/.test(text) && dayOf(...partsOf(text)) !== undefined;
}

function ordinal(year: number, month: number, date: number): number {
  const past = year - 1;
  let days = past * 365 + Math.floor(past / 4) - Math.floor(past / 100) + Math.floor(past / 400) + date;
  for (let earlier = 1; earlier < month; earlier++) days += daysInMonth(year, earlier);
  return days;
}

export function daysBetween(from: Day, to: Day): number {
  return ordinal(...partsOf(to)) - ordinal(...partsOf(from));
}

export function addDays(day: Day, days: number): Day {
  const target = ordinal(...partsOf(day)) + days;
  let year = Math.floor(target / 366);
  while (ordinal(year + 1, 1, 1) <= target) year += 1;
  let month = 12;
  while (ordinal(year, month, 1) > target) month -= 1;
  return write(year, month, target - ordinal(year, month, 1) + 1);
}

/** A month's last day stays a last day. */
export function addMonths(day: Day, months: number): Day {
  const [year, month, date] = partsOf(day);
  const index = year * 12 + month - 1 + months;
  const toYear = Math.floor(index / 12);
  const toMonth = (index % 12) + 1;
  const last = daysInMonth(toYear, toMonth);
  return write(toYear, toMonth, date === daysInMonth(year, month) ? last : Math.min(date, last));
}

/** Months from one day to a later one, a part month counting as a whole one. */
export function monthsBegun(from: Day, to: Day): number {
  const [fromYear, fromMonth] = partsOf(from);
  const [toYear, toMonth] = partsOf(to);
  const months = (toYear - fromYear) * 12 + toMonth - fromMonth;
  return addMonths(from, months) < to ? months + 1 : months;
}
