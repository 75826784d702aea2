import { addDays, type Day, dayOf, isDay } from '#core';
import type { Readings } from './read-amount.js';

const MONTHS = [
  'january janvier januar enero',
  'february fevrier februar febrero',
  'march mars marz mrz marzo',
  'april avril abril',
  'may mai mayo',
  'june juin juni junio',
  'july juillet juli julio',
  'august aout agosto',
  'september septembre septiembre',
  'october octobre oktober octubre',
  'november novembre noviembre',
  'december decembre dezember diciembre',
].map((names) => names.split(' '));

const TIME = /(?:T|,? |:)\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)? ?(?:[ap]\.?m\.?)? ?(?:Z|UTC|GMT|[+-]\d\d(?::?\d\d)?)?$/i;
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /;
export const EXCEL_EPOCH = '1899-12-30';

function monthOf(name: string): number {
  const found = MONTHS.flatMap((names, i) => (names.some((each) => each.startsWith(name)) ? [i + 1] : []));
  return found.length === 1 ? found[0]! : 0;
}

function yearOf(digits: string): number {
  const year = Number(digits);
  return digits.length === 4 ? year : year + (year < 50 ? 2000 : 1900);
}

/** A spreadsheet's day number. Small numbers are refused, as they are more likely years or counts. */
export function dayOfSerial(serial: string, epoch: Day = EXCEL_EPOCH): Day | undefined {
  if (!/^\d{5}(?:[.,]\d+)?$/.test(serial)) return undefined;
  const day = addDays(epoch, Number(serial.slice(0, 5)));
  return isDay(day) ? day : undefined;
}

function certainDay(text: string, epoch?: Day): Day | undefined {
  let parts = /^(\d{4})([-/.])(\d\d?)\2(\d\d?)$/.exec(text) ?? /^(\d{4})()(\d\d)(\d\d)(?:t\d{4,6}z?)?$/.exec(text);
  if (parts) return dayOf(Number(parts[1]), Number(parts[3]), Number(parts[4]));
  const words = text.replace(WEEKDAY, '').replace(/(?<=\d)(?:st|nd|rd|th)\b/, '');
  parts =
    /^(?<date>\d\d?)[-/. ]*(?<month>[a-z]{3,10})[-/., ]*(?<year>\d{4}|\d\d)$/.exec(words) ??
    /^(?<month>[a-z]{3,10})[-/. ]*(?<date>\d\d?)[-/, ]+(?<year>\d{4}|\d\d)$/.exec(words) ??
    /^(?<year>\d{4})[-/ ](?<month>[a-z]{3,10})[-/ ](?<date>\d\d?)$/.exec(words);
  const { year, month = '', date } = parts?.groups ?? {};
  return year ? dayOf(yearOf(year), monthOf(month), Number(date)) : dayOfSerial(text, epoch);
}

/** A day as read month first, and day first. A time of day is dropped, and its zone moves nothing. */
export function dayReadings(cell: string, epoch?: Day): Readings<Day> {
  if (cell.length > 60) return [undefined, undefined];
  const bare = cell.replace(/\s+/g, ' ').replace(/^'/, '').replace(TIME, '').trim();
  const text = bare.toLowerCase().normalize('NFD').replace(/\p{M}/gu, '');
  // With dashes, a two-digit year may stand first or last, so that form is not read.
  const parts = /^(\d\d?)([/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)$/.exec(text) ?? /^(\d\d?)(-)(\d\d?)-(\d{4})$/.exec(text);
  if (parts) {
    const year = yearOf(parts[4]!);
    const first = Number(parts[1]);
    const second = Number(parts[3]);
    return [dayOf(year, first, second), dayOf(year, second, first)];
  }
  const day = certainDay(text, epoch);
  return [day, day];
}
