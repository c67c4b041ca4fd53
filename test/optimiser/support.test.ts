// The routines that loops call, against the JavaScript that they stand for.
import fc from "fast-check";
import { expect, test } from "vitest";
import { decodeText } from "../../runtime/fuse/support/decode-text.js";
import { skipSpace, skipValue } from "../../runtime/fuse/support/json-scan.js";
import { LineIndex } from "../../runtime/fuse/support/line-index.js";
import { parseDate } from "../../runtime/fuse/support/parse-date.js";
import { parseDecimal, parseInteger, parseNumber } from "../../runtime/fuse/support/parse-number.js";
import { Utf8Buffer } from "../../runtime/fuse/support/utf8-buffer.js";

const settings = { seed: 1, numRuns: 3000 };
const spelledWith = (...units: string[]) => fc.string({ unit: fc.constantFrom(...units), maxLength: 24, size: "max" });

/** With digits on both sides, which must not be read. */
function rangeOf(text: string) {
  const bytes = Buffer.from(`12${text}34567890123456789`);
  return [new Utf8Buffer(bytes), 2, 2 + Buffer.byteLength(text)] as const;
}

test("numbers are parsed bit for bit", () => {
  const decimals = fc
    .tuple(fc.constantFrom("", "-"), spelledWith(..."0123456789"), fc.nat(24))
    .map(([sign, digits, point]) => `${sign}${digits.slice(0, point)}.${digits.slice(point)}`);
  const texts = fc.oneof(decimals, spelledWith(..."0123456789"), spelledWith(..."0019.-+ex "), fc.double().map(String));
  fc.assert(
    fc.property(texts, (text) => {
      const range = rangeOf(text);
      const parsed = [
        parseNumber(...range),
        parseDecimal(...range),
        parseInteger(...range),
        parseInteger(...range, 10),
      ];
      expect(parsed).toEqual([Number(text), parseFloat(text), parseInt(text), parseInt(text, 10)]);
    }),
    settings,
  );
});

test("dates are parsed as Date.parse does", () => {
  const digits = (max: number, width: number) => fc.nat(max).map((value) => String(value).padStart(width, "0"));
  const dates = fc.tuple(digits(9999, 4), digits(13, 2), digits(32, 2)).map((parts) => parts.join("-"));
  fc.assert(
    fc.property(dates, (text) => void expect(parseDate(...rangeOf(text))).toBe(Date.parse(text))),
    settings,
  );
});

test("a cached string is never another's", () => {
  fc.assert(
    fc.property(spelledWith("a", "b", "\0", "é", "\ufeff"), (text) => decodeText(...rangeOf(text)) === text),
    settings,
  );
});

test.each([
  ["lowerCase", "toLowerCase", "İΣ"],
  ["upperCase", "toUpperCase", "ßŉ"],
])("%s is right for every character that it accepts, and it accepts nearly all", (form, method, irregular) => {
  const characters = Array.from(Array(0x110000).keys(), (codePoint) => String.fromCodePoint(codePoint)).filter(
    (character) => character.isWellFormed(),
  );
  const text = new Utf8Buffer(Buffer.from(characters.join("")));
  const [refused, wrong] = [[], []];
  let start = 0;
  for (const character of characters) {
    const end = start + Buffer.byteLength(character);
    if (!text.changesCaseInPlace(form, start, end)) refused.push(character);
    else if (text[form]().bytes.toString("utf8", start, end) !== character[method]()) wrong.push(character);
    start = end;
  }
  expect(wrong).toEqual([]);
  expect(refused).toEqual(expect.arrayContaining([...irregular]));
  expect(refused.length).toBeLessThan(200);
});

test("JSON is accepted exactly when JSON.parse accepts it", () => {
  const tokens = spelledWith(...'{}[]:," \t\\0-1.e', '"a"', '"\\u00e9"', '"\\u00g9"', "true", "nul", "null");
  const damaged = fc
    .tuple(fc.json({ maxDepth: 3 }), fc.nat(), tokens)
    .map(([text, at, junk]) => text.slice(0, at % text.length) + junk.slice(0, 1) + text.slice((at % text.length) + 1));
  fc.assert(
    fc.property(fc.oneof(tokens, fc.json({ maxDepth: 3 }), damaged), (text) => {
      const [{ bytes }, start, end] = rangeOf(text);
      const after = skipValue(bytes, skipSpace(bytes, start, end), end);
      const parse = () => JSON.parse(text);
      if (after >= 0 && skipSpace(bytes, after, end) === end) expect(parse).not.toThrow();
      else expect(parse).toThrow();
    }),
    settings,
  );
});

test("the scan finds every line end and delimiter, at any density and length", () => {
  const index = new LineIndex();
  index.delimiter = "|".charCodeAt(0);
  fc.assert(
    fc.property(spelledWith("|", "\n", "a", "é", "a".repeat(30)), fc.nat(9000), (unit, times) => {
      const bytes = Buffer.from(`${unit.repeat(times)}\n`.slice(-80_000));
      const marks = [-1, ...bytes.keys()].filter((at) => at < 0 || bytes[at] === 0x0a || bytes[at] === index.delimiter);
      const lineEnds = [...marks.keys()].filter((mark) => bytes[marks[mark]] === 0x0a);
      expect(index.scan(bytes)).toBe(lineEnds.length);
      expect(index.marks.subarray(0, marks.length).join()).toBe(marks.join());
      expect(index.lineEnds.subarray(0, lineEnds.length).join()).toBe(lineEnds.join());
    }),
    { seed: 1, numRuns: 40 },
  );
});
