// From the text of a cell to its value: the general path, which defines what a fused loop's short cuts must give.
import type { ColumnType } from "../specs.js";
import { presumedOrderOf, readingsOfDate, type DateOrder } from "./dates.js";
import { respell, type DecimalMark } from "./numbers.js";

/** What is wrong with a cell. An ambiguous one is never skipped: it is the options that are lacking. */
export class CellProblem {
  constructor(
    readonly description: string,
    readonly isAmbiguous: boolean = false,
  ) {}
}

/** Takes trimmed text. Gives a date as milliseconds, and a boolean as 0 or 1. */
export type CellParser = (text: string) => number | bigint | CellProblem;

/** How a column is spelled, as far as the options and the head of its file tell. */
export interface Conventions {
  readonly decimal: DecimalMark | undefined;
  /** Whether "1.234" has a fraction where nothing else tells. Files with semicolons come from where it may not. */
  readonly presumesPoint: boolean;
  /** Whether the first rows hold such a number, which a decimal comma further on would show to be misread. */
  readonly hasPresumed: boolean;
  dateOrder(): DateOrder | undefined;
}

/** As programs print a double: too long to be read straight from bytes, and in no way ambiguous. */
const PRECISE_NUMBER = /^-?\d+\.\d{4,}(?:[eE][-+]?\d+)?$/;
const BOOLEANS = ["false", "true", "f", "t", "no", "yes", "n", "y", "0", "1"];

export function cellParser(type: Exclude<ColumnType, "string">, conventions: Conventions): CellParser {
  switch (type) {
    case "number":
      return (text) => {
        const spelled = spellNumber(text, conventions);
        return spelled instanceof CellProblem ? spelled : Number(spelled);
      };
    case "bigint":
      return (text) => {
        const spelled = spellNumber(text, conventions);
        if (spelled instanceof CellProblem) return spelled;
        const digits = /^(-?\d+)(?:\.0+)?$/.exec(spelled)?.[1];
        return digits === undefined ? new CellProblem("is not a whole number") : BigInt(digits);
      };
    case "boolean":
      return (text) => {
        const index = BOOLEANS.indexOf(text.toLowerCase());
        return index < 0 ? new CellProblem("is neither true nor false") : index % 2;
      };
    case "date":
      return (text) => parseDate(text, conventions);
  }
}

export function toValue(type: ColumnType, parsed: number | bigint): unknown {
  return type === "date" ? new Date(Number(parsed)) : type === "boolean" ? parsed === 1 : parsed;
}

function spellNumber(text: string, { decimal, presumesPoint, hasPresumed }: Conventions): string | CellProblem {
  if (decimal !== "," && PRECISE_NUMBER.test(text)) return text;
  const withPoint = respell(text, ".");
  const withComma = respell(text, ",");
  if (withPoint === undefined && withComma === undefined) return new CellProblem("is not a number");
  if (decimal) {
    const problem = `is not a number when "${decimal}" is the decimal mark (see the decimal option)`;
    return (decimal === "." ? withPoint : withComma) ?? new CellProblem(problem);
  }
  if (withPoint === undefined) {
    const problem = 'has a decimal comma, but numbers above it have a point. Set the decimal option to "." or ","';
    return hasPresumed ? new CellProblem(problem, true) : withComma!;
  }
  if (withComma === undefined || withComma === withPoint || (presumesPoint && text.includes("."))) return withPoint;
  return new CellProblem(`could be ${withPoint} or ${withComma}. Set the decimal option to "." or ","`, true);
}

function parseDate(text: string, conventions: Conventions): number | CellProblem {
  const readings = readingsOfDate(text);
  const times = new Set(readings.values());
  const [time] = times;
  if (time === undefined) return new CellProblem("is not a date");
  if (readings.size === 3 && times.size === 1) return time;
  const order = conventions.dateOrder() ?? presumedOrderOf(text);
  if (order)
    return readings.get(order) ?? new CellProblem(`is not a date in the order "${order}" (see the dateOrder option)`);
  if (times.size === 1) return time;
  const orders = [...readings.keys()].map((name) => `"${name}"`).join(" or ");
  return new CellProblem(`could be more than one date. Set the dateOrder option to ${orders}`, true);
}
