// Dates as programs and spreadsheets spell them. One with no zone is in UTC, so that every machine reads it alike.

export type DateOrder = "ymd" | "dmy" | "mdy";

const MONTHS = "january february march april may june july august september october november december".split(" ");
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +/i;
const TIME =
  /(?:T|,? +)(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?\s*([ap]m)? *(?:Z|UTC|GMT)?(?:([-+])(\d\d):?([0-5]\d)?)?$/i;
const PARTS = /^([-+]\d{6}|\d+|[a-z]+)(?:st|nd|rd|th)?[-/., ]+(\d+|[a-z]+)(?:st|nd|rd|th)?[-/., ]+(\d+)\.?$/i;
const COMPACT = /^(\d{4})(\d\d)(\d\d)$/;
/** Spellings that are rewritten as one that the patterns above read. */
const RESPELLINGS: readonly (readonly [RegExp, string])[] = [
  // JavaScript's: Wed Jan 31 2024 10:00:00 GMT+0100 (Central European Standard Time)
  [/( GMT[-+]\d{4}) \([^()]+\)$/, "$1"],
  // C's, the date command's and Java's: Wed Jan 31 10:00:00 UTC 2024
  [/^([a-z]{3} [a-z]{3} +\d\d?)( \d\d:\d\d:\d\d(?: \S+)?)( \d{4})$/i, "$1$3$2"],
  // A web server's: 31/Jan/2024:10:00:00 +0000
  [/^(\d\d\/[a-z]{3}\/\d{4}):/i, "$1 "],
  // ISO 8601's basic form: 20240131T100000Z
  [/^(\d{8}T\d\d)(\d\d)(\d\d)/, "$1:$2:$3"],
  // Chinese, Japanese and Korean: 2024年1月31日
  [/^(\d{4})[年년] ?(\d\d?)[月월] ?(\d\d?)[日일]/, "$1-$2-$3"],
];
/** No spelling is longer, which keeps the patterns quick on a cell of junk. */
const MAX_LENGTH = 100;
const DAY_MS = 86_400_000;

/**
 * Each time, in milliseconds, that the text could mean, by the order that gives it. A year of four digits that comes
 * first, or a month's name with such a year, means one thing in every order.
 */
export function readingsOfDate(text: string): Map<DateOrder, number> {
  const readings = new Map<DateOrder, number>();
  if (text.length > MAX_LENGTH) return readings;
  const spelled = RESPELLINGS.reduce((done, [pattern, replacement]) => done.replace(pattern, replacement), text);
  const time = TIME.exec(spelled);
  const date = spelled.slice(0, time?.index).replace(WEEKDAY, "");
  const [, a, b, c] = PARTS.exec(date) ?? COMPACT.exec(date) ?? [];
  if (a === undefined) return readings;
  const fixedOrder = isName(a) ? "mdy" : a.length >= 4 ? "ymd" : isName(b) && c.length === 4 ? "dmy" : undefined;
  for (const order of ["ymd", "dmy", "mdy"] as const) {
    // A month's name in the middle leaves only the choice of whether the year is first.
    const mdy = isName(b) ? [c, b, a] : [c, a, b];
    const [year, month, day] = { ymd: [a, b, c], dmy: [c, b, a], mdy }[fixedOrder ?? order];
    const days = daysFromCivil(yearOf(year), monthOf(month), day.length <= 2 ? Number(day) : NaN);
    const milliseconds = new Date(days * DAY_MS + (time ? timeOfDay(time) : 0)).getTime();
    if (!Number.isNaN(milliseconds)) readings.set(order, milliseconds);
  }
  return readings;
}

/** Spreadsheets and databases write 05-Feb-24, and next to nothing writes 24-Feb-05. */
export function presumedOrderOf(text: string): DateOrder | undefined {
  return /^\d\d?[-/. ]+[a-z]/i.test(text) ? "dmy" : undefined;
}

/** The one order that suits every cell which is a date at all, if there is just one. */
export function inferDateOrder(cells: readonly string[]): DateOrder | undefined {
  let orders: DateOrder[] = ["ymd", "dmy", "mdy"];
  for (const cell of new Set(cells)) {
    const readings = readingsOfDate(cell);
    if (readings.size > 0) orders = orders.filter((order) => readings.has(order));
  }
  return orders.length === 1 ? orders[0] : undefined;
}

/** Days since 1970 in the Gregorian calendar; or NaN, if there is no such day. */
export function daysFromCivil(year: number, month: number, day: number): number {
  const isLeap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  const monthLength = month === 2 ? (isLeap ? 29 : 28) : 30 + ((month + (month >> 3)) & 1);
  if (!(month >= 1 && month <= 12 && day >= 1 && day <= monthLength)) return NaN;
  // Counted from March, a year has its leap day last, and its months add up by a linear rule.
  const years = month > 2 ? year : year - 1;
  const dayOfYear = (((153 * (month > 2 ? month - 3 : month + 9) + 2) / 5) | 0) + day - 1;
  return 365 * years + (years >> 2) - Math.floor(years / 100) + Math.floor(years / 400) + dayOfYear - 719_468;
}

function isName(part: string): boolean {
  return /^[a-z]/i.test(part);
}

/** Two digits mean 1969 to 2068, as in POSIX. */
function yearOf(part: string): number {
  if (part.length === 2) return Number(part) + (Number(part) < 69 ? 2000 : 1900);
  return part.length === 4 || /^[-+]/.test(part) ? Number(part) : NaN;
}

function monthOf(part: string): number {
  if (!isName(part)) return part.length <= 2 ? Number(part) : NaN;
  return part.length >= 3 ? MONTHS.findIndex((month) => month.startsWith(part.toLowerCase())) + 1 : NaN;
}

function timeOfDay(match: RegExpExecArray): number {
  const [, hours, minutes, seconds = "0", fraction = "", half, sign, zoneHours = "0", zoneMinutes = "0"] = match;
  if (Number(hours) > (half ? 12 : 23) || Number(minutes) > 59 || Number(seconds) > 59 || Number(zoneHours) > 23)
    return NaN;
  const hour = half ? (Number(hours) % 12) + (half.toLowerCase() === "pm" ? 12 : 0) : Number(hours);
  const zone = (sign === "-" ? -1 : 1) * (60 * Number(zoneHours) + Number(zoneMinutes));
  return (
    1000 * (60 * (60 * hour + Number(minutes) - zone) + Number(seconds)) + Number(fraction.padEnd(3, "0").slice(0, 3))
  );
}
