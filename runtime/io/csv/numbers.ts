// Numbers as programs and spreadsheets spell them.

export type DecimalMark = "." | ",";

/** A sign, digits that may be in groups, a fraction and an exponent. India groups by two before the last three. */
const SPELLINGS: Readonly<Record<DecimalMark, RegExp>> = {
  ".": /^([-+\u2212]?)(\d*|[1-9]\d{0,2}([, '\u2019\u00a0\u202f])(?:(?:\d{3}\3)*|(?:\d\d\3)*)\d{3})(?:\.(\d*))?(e[-+]?\d+)?$/i,
  ",": /^([-+\u2212]?)(\d*|[1-9]\d{0,2}([. '\u2019\u00a0\u202f])(?:\d{3}\3)*\d{3})(?:,(\d*))?(e[-+]?\d+)?$/i,
};
const NOT_FINITE = /^([-+]?)(?:(nan)|inf|infinity)$/i;

/** The number as JavaScript would spell it; or undefined, if it is none when `mark` is the decimal mark. */
export function respell(text: string, mark: DecimalMark): string | undefined {
  const match = SPELLINGS[mark].exec(text);
  if (!match) {
    const special = NOT_FINITE.exec(text);
    return special ? (special[2] ? "NaN" : `${special[1]}Infinity`) : undefined;
  }
  const [, sign, whole, separator, fraction = "", exponent = ""] = match;
  if (whole === "" && fraction === "") return undefined;
  const digits = separator ? whole.replaceAll(separator, "") : whole || "0";
  return `${sign === "" || sign === "+" ? "" : "-"}${digits}${fraction && "."}${fraction}${exponent}`;
}

/** The mark that more of the cells can be read with, if either is. */
export function inferDecimalMark(cells: readonly string[]): DecimalMark | undefined {
  const marked = cells.filter((cell) => /[.,]/.test(cell));
  const [points, commas] = ([".", ","] as const).map((mark) => marked.filter((cell) => respell(cell, mark)).length);
  return points === commas ? undefined : points > commas ? "." : ",";
}
