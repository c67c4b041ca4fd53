import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { parseRecord } from "../../runtime/io/csv/syntax.js";
import { endOfLastRecord } from "../../runtime/io/csv/boundaries.js";
import {
  failure,
  hasSharedData,
  newFile,
  newFolder,
  newResources,
  outcomeOf,
  read,
  readCutAt,
  readCutEverywhere,
  save,
  SEED,
  SHARED_DATA,
} from "./support.js";

const csv = (options = {}) => ({ format: "csv", ...options });
const readText = (text, options) => read(newFile(text), csv(options));

describe("records", () => {
  it.runIf(hasSharedData)("reads csv-spectrum (skipped without ../shared/data)", async () => {
    const folder = join(SHARED_DATA, "csv-spectrum");
    const names = readdirSync(folder).filter((name) => name.endsWith(".csv"));
    expect(names.length).toBeGreaterThan(10);
    for (const name of names) {
      const expected = JSON.parse(readFileSync(join(folder, name.replace(".csv", ".json")), "utf8"));
      // Some copies of the suite have had their line ends turned into LF.
      const text = readFileSync(join(folder, name), "utf8").replace(/\r?\n/g, name.includes("crlf") ? "\r\n" : "\n");
      expect(await readCutEverywhere(newFile(text), csv()), name).toEqual(expected);
    }
  });

  it("reads back what was saved, at every split offset", async () => {
    const cell = fc.string({ unit: fc.constantFrom(...'a é"",;\n\r'), maxLength: 4 });
    const tables = fc.uniqueArray(cell.filter(Boolean), { minLength: 1, maxLength: 3 }).chain((names) =>
      fc.array(
        fc
          .tuple(...names.map(() => cell))
          .map((cells) => Object.fromEntries(names.map((name, index) => [name, cells[index]]))),
        { maxLength: 4 },
      ),
    );
    const property = fc.asyncProperty(tables, fc.constantFrom(",", ";", "\t", "|", "::"), async (rows, delimiter) => {
      const { parts } = await save([rows], csv({ delimiter, escapeFormulas: false }));
      const filled = rows.filter((row) => Object.values(row).some(Boolean));
      expect(await readCutEverywhere(parts[0], csv({ delimiter }))).toEqual(filled);
    });
    await fc.assert(property, { seed: SEED, numRuns: 40 });
  });

  const junk = fc.string({ unit: fc.constantFrom(...'""",,,a1 \n\n\r'), maxLength: 24, size: "max" });

  it("finds the same record ends backwards as forwards, in any bytes", () => {
    const property = fc.property(junk, (text) => {
      const [bytes, comma] = [Buffer.from(`${text}\n`), Buffer.from(",")];
      let end = 0;
      for (let record; end < bytes.length && (record = parseRecord(bytes, end, comma)).flaw !== "unclosed quote";)
        end = record.end;
      expect(endOfLastRecord(bytes, comma)).toBe(end);
    });
    fc.assert(property, { seed: SEED, numRuns: 5000 });
  });

  const outcomeWith = async (reader, path, spec, optimize) => {
    const resources = { ...newResources(), optimize };
    const { value, error } = await outcomeOf(reader(path, spec, resources));
    return error ? error.message : [value, resources.warnings.length];
  };
  const readWhole = (path, spec, resources) => readCutAt(path, spec, [], resources);

  it("treats junk alike in any number of splits, optimised or not", async () => {
    const schemas = fc.constantFrom(undefined, { a: "string?" }, { a: "number?" }, { a: "bigint" });
    const property = fc.asyncProperty(
      junk,
      schemas,
      fc.constantFrom(["a"], ["b", "a"]),
      async (text, schema, header) => {
        const [path, spec] = [newFile(text), csv({ header, delimiter: ",", schema, onMalformed: "skip" })];
        const expected = await outcomeWith(readWhole, path, spec, false);
        expect(await outcomeWith(readWhole, path, spec, true)).toEqual(expected);
        expect(await outcomeWith(readCutEverywhere, path, spec, true)).toEqual(expected);
      },
    );
    await fc.assert(property, { seed: SEED, numRuns: 80 });
  });

  it.each(["string", "number", "bigint", "boolean", "date"].flatMap((type) => [type, `${type}?`]))(
    "reads nearly valid %s cells alike, optimised or not",
    async (type) => {
      const seeds = [
        "",
        "-12.50",
        "1,5",
        "007",
        "9007199254740993",
        "TRUE",
        "false",
        "2024-02-29",
        "1999-12-31T23:59:59.125Z",
        "0001-01-01 00:00:00",
      ];
      const mutated = fc
        .tuple(fc.constantFrom(...seeds), fc.nat(24), fc.nat(1), fc.constantFrom("", ...'0369-.,: "é\x11'))
        .map(([seed, at, cut, insert]) => seed.slice(0, at) + insert + seed.slice(at + cut));
      const cell = fc.oneof(
        mutated.map((text) => text.replace('"', "")),
        mutated.map((text) => `"${text.replace('"', '""')}"`),
      );
      const lines = fc.sample(fc.tuple(cell, cell, fc.constantFrom("\n", "\r\n")), { seed: SEED, numRuns: 1500 });
      const path = newFile(`a;b\n${lines.map(([a, b, end]) => `${a};${b}${end}`).join("")}`);
      for (const [name, decimal] of [
        ["a", "."],
        ["b", ","],
      ]) {
        const spec = csv({ schema: { [name]: type }, delimiter: ";", decimal, dateOrder: "ymd", onMalformed: "skip" });
        const expected = await outcomeWith(readWhole, path, spec, false);
        expect(expected[0].length).toBeGreaterThan(40);
        expect(await outcomeWith(readWhole, path, spec, true)).toStrictEqual(expected);
      }
    },
  );

  it("splits inside a long cell that looks like rows, and refuses one past the limit", async () => {
    const note = "7,row\n".repeat(200_000);
    const path = newFile(`id,note\n1,"${note}"\n2,x\n`);
    expect(await read(path, csv(), { minPartitions: 7 })).toEqual([
      { id: "1", note },
      { id: "2", note: "x" },
    ]);
    const runaway = newFile(`id,note\n0,x\n1,"${note.repeat(8)}"\n2,x\n`);
    for (const offsets of [[], [9_000_000]]) {
      const rows = readCutAt(runaway, csv({ onMalformed: "skip" }), offsets);
      await expect(rows).rejects.toSatisfy(failure("malformed-record", "line 3", "8 MB"));
    }
  });

  it.each([
    ["1,2,3", "3 cells, not 2"],
    ["1", "1 cells, not 2"],
    ['1,"a"b', "closing quote"],
    ["x,b", '"x" in the column "id" is not a number'],
    [",b", '"number?"'],
  ])("names file, line and cause for %j, or counts it", async (record, cause) => {
    const path = newFile(`id,note\r\n1,"two\r\nlines"\r\n\r\n${record}\r\n2,ok`);
    const schema = { id: "number" };
    const atLine = failure("malformed-record", `${path}, line 5:`, cause);
    await expect(read(path, csv({ schema }))).rejects.toSatisfy(atLine);
    await expect(readCutEverywhere(path, csv({ schema }))).rejects.toSatisfy(atLine);
    const resources = newResources();
    expect(await readCutEverywhere(path, csv({ schema, onMalformed: "skip" }), resources)).toEqual([
      { id: 1 },
      { id: 2 },
    ]);
    expect(resources.warnings).toMatchObject([{ code: "skipped-records", count: 1 }]);
  });

  it("skips an unclosed quote only if it swallows no other line", async () => {
    expect(await readText('a,b\n1,2\n3,"4', { onMalformed: "skip" })).toEqual([{ a: "1", b: "2" }]);
    const swallowing = readText('a,b\n1,"2\n3,4\n', { onMalformed: "skip" });
    await expect(swallowing).rejects.toSatisfy(failure("malformed-record", "line 2", "never closed"));
  });
});

describe("dialects", () => {
  const schema = { name: "string", price: "number" };
  const rows = [
    { name: "Zoë", price: 1234.5 },
    { name: "a, b", price: 2 },
  ];
  const clean = 'name,price\nZoë,1234.5\n"a, b",2\n';

  it.each([
    ["semicolons and a decimal comma", "name;price\rZoë;1.234,5\ra, b;2\r"],
    ["tabs", "name\tprice\nZoë\t1 234.5\na, b\t2"],
    ["a sep= line", 'sep=^\r\nname^price\r\nZoë^"1,234.5"\r\na, b^2\r\n'],
    ["other cases, spaces and order", ' PRICE , Name ,extra\n1234.5,Zoë,\n 2 , "a, b" ,x\n'],
    ["a space after each delimiter", 'price, name\n1234.5, Zoë\n2, "a, b"\n'],
    ["a title", `Prices, as of "today"\n\n${clean}`],
    ["a padded title and empty rows", 'Prices;\n;\nname;price\nZoë;1234,5\n"";""\n \na, b;2\n;\n'],
    ["a delimiter after each row", 'name,price\nZoë,1234.5,\n"a, b",2,\n'],
    ["a delimiter after the header", 'name,price,\nZoë,1234.5\n"a, b",2\n'],
    ["names for columns that each end in a delimiter", "Zoë|1234.5|\na, b|2|\n", { header: ["name", "price"] }],
    ["UTF-16", Buffer.from(`\ufeff${clean}`, "utf16le")],
    ["gzip", gzipSync(clean)],
    ["a code page", Buffer.from(`été\n${clean}`, "latin1"), { encoding: "latin1" }],
    ["no header", clean.slice(11), { header: false }],
    ["names for its columns", clean, { header: ["name", "price"], skipRows: 1 }],
  ])("reads a file with %s", async (_, content, options) => {
    const [path, spec] = [newFile(content), csv({ schema, ...options })];
    expect(await readCutEverywhere(path, spec)).toStrictEqual(rows);
    expect(await readCutAt(path, spec, [], { ...newResources(), optimize: false })).toStrictEqual(rows);
  });

  it("takes a delimiter at the end of every row for no column, and at the end of one for a mistake", async () => {
    expect(await readText("a, b\n1, 2,\n3, 4,\n")).toStrictEqual([
      { a: "1", b: "2" },
      { a: "3", b: "4" },
    ]);
    await expect(readText("a,b\n1,2,\n3,4\n5,6\n")).rejects.toSatisfy(failure("malformed-record", "line 2"));
  });

  it("reads the bare commas of a schema's only column", async () => {
    expect(await readText("Price\n1,5\n2\n", { schema: { price: "number" } })).toEqual([{ price: 1.5 }, { price: 2 }]);
    await expect(readText("name\nDoe, J\nRoe\n")).rejects.toSatisfy(failure("malformed-record", "set delimiter"));
  });

  it("reads each file by its own header", async () => {
    const folder = newFolder({ a: "name,price\nZoë,1234.5", b: "", c: "name,price\n", d: "price|name\n2|a, b" });
    expect(await read(folder, csv({ schema }))).toEqual(rows);
  });

  it("loses no cell to a repeated, empty or dangerous name", async () => {
    const [row] = await readText('a,a,a_1,,__proto__,"${x}""",\n1,2,3,4,5,6,\n');
    expect(Object.entries(row)).toEqual([
      ["a", "1"],
      ["a_2", "2"],
      ["a_1", "3"],
      ["_c3", "4"],
      ["__proto__", "5"],
      ['${x}"', "6"],
    ]);
    expect(Object.entries((await readText("__proto__,b\n1,2"))[0])).toEqual([
      ["__proto__", "1"],
      ["b", "2"],
    ]);
    expect(await readText("1;2", { header: false })).toEqual([{ _c0: "1", _c1: "2" }]);
  });

  it.each([
    ["Report\n\na;b\n1;2\n", {}, "ambiguous-csv", "skipRows: 2"],
    ["Report,,\na,b,c\n1,2,3\n", {}, "ambiguous-csv", "skipRows: 1"],
    ["Sales, 2024\na;b;c\n1;2;3\n", {}, "ambiguous-csv", "skipRows: 1"],
    ["Who,,What,\na,b,c,d\n1,2,3,4\n", {}, "ambiguous-csv", "skipRows: 1"],
    ["Report\na\tb\n1\t2\n3\t4\nEnd of report\n", {}, "ambiguous-csv", "skipRows: 1"],
    ["Report\na;b;c\n1;2;3\n3;4\n5;6;7\n", {}, "ambiguous-csv", "skipRows: 1"],
    ["Report,,\na,b,c\n1,2,3\n4,5,6\nEnd\n", {}, "ambiguous-csv", "skipRows: 1"],
    ["a\tb\n1.234\t1,5\n", { schema: { a: "number" } }, "ambiguous-csv", "decimal"],
    ["a,b;c\n1,2;3\n", {}, "ambiguous-csv", "delimiter"],
    ["a,b\n1,2\n", { schema: { c: "string" } }, "missing-column", '"a", "b"'],
    ["A,a \n1,2\n", { schema: { " a": "string" } }, "ambiguous-csv", "2 columns"],
  ])("refuses to guess at %j", async (text, options, code, part) => {
    await expect(readText(text, { ...options, onMalformed: "skip" })).rejects.toSatisfy(failure(code, part));
  });
});

describe("cells", () => {
  const readCells = async (type, cells, options = {}, delimiter = "|") => {
    const text = [`x${delimiter}y`, ...cells.map((cell) => `${cell}${delimiter}y`)].join("\n");
    return (await readText(text, { schema: { x: type }, ...options })).map((row) => row.x);
  };

  it("reads back typed values exactly", async () => {
    const decimal = fc
      .tuple(fc.maxSafeInteger(), fc.nat(17), fc.nat(15))
      .map(([n, scale, cut]) => Math.trunc(n / 10 ** cut) / 10 ** scale);
    const row = fc.record(
      {
        n: fc.oneof(fc.double(), decimal),
        i: fc.oneof(fc.bigInt(), fc.bigInt(-999n, 999n)),
        b: fc.option(fc.boolean()),
        d: fc.oneof(
          fc.date({ noInvalidDate: true }),
          fc.date({ noInvalidDate: true, min: new Date("0000-01-01"), max: new Date("2500-01-01") }),
        ),
      },
      { noNullPrototype: true },
    );
    const rows = fc.sample(row, { seed: SEED, numRuns: 1500 });
    const { target } = await save([rows], csv());
    expect(
      await read(target, csv({ schema: { n: "number", i: "bigint", b: "boolean?", d: "date" } }), { minPartitions: 3 }),
    ).toStrictEqual(rows);
  });

  const utc = (...texts) => texts.map((text) => new Date(text));
  it.each([
    [
      "number",
      ["1,234", "1,234.50", "12,34,567", "+.5", "1E3", "−2", "1'000"],
      [1234, 1234.5, 1234567, 0.5, 1000, -2, 1000],
    ],
    ["number", ["1.234", "0,5", "1\u00a0000,25"], [1234, 0.5, 1000.25]],
    ["number", ["1.234"], [1.234]],
    ["number", ["1,234"], [1.234], { decimal: "," }],
    ["number?", ["", " ", '""', "0"], [null, null, null, 0]],
    ["string?", ["", " a "], [null, " a "]],
    ["bigint", ["9,007,199,254,740,993", "7.0"], [9007199254740993n, 7n]],
    ["boolean", ["TRUE", "no", "1", " F"], [true, false, true, false]],
    ["date", ["01/02/2024", "13/02/2024"], utc("2024-02-01", "2024-02-13")],
    ["date", ["1/2/24 1:05 PM", "2/13/99 12:00 am"], utc("2024-01-02T13:05Z", "1999-02-13")],
    ["date", ["31-Jan-24", "05-Feb-24"], utc("2024-01-31", "2024-02-05")],
    ["date", ["24-Feb-05"], utc("2024-02-05"), { dateOrder: "ymd" }],
    ["date", ["01.02.2024", "2024-03-04"], utc("2024-02-01", "2024-03-04"), { dateOrder: "dmy" }],
    [
      "date",
      ["Jan 5, 2024", "5-jan-2024", "Friday, January 5th 2024", "2024/1/5", "20240105"],
      Array(5).fill(new Date("2024-01-05")),
    ],
    [
      "date",
      [
        "Fri Jan 05 2024 11:00:30 GMT+0100 (Central European Standard Time)",
        "Fri Jan  5 10:00:30 UTC 2024",
        "Fri Jan 5 10:00:30 2024",
        "05/Jan/2024:02:00:30 -0800",
        "20240105T100030Z",
        "2024年1月5日 10:00:30",
      ],
      Array(6).fill(new Date("2024-01-05T10:00:30Z")),
    ],
    [
      "date",
      ["2024-02-29 10:00:00", "2024-02-29T10:00:00.123456+05:30"],
      utc("2024-02-29T10:00Z", "2024-02-29T04:30:00.123Z"),
    ],
  ])("reads the %s cells %j", async (type, cells, values, options) => {
    expect(await readCells(type, cells, options)).toStrictEqual(values);
  });

  it.each([
    ["number", ["0x10", "1.2.3", "12,34.5", "-", ".", "1e", "5%", "1 2"]],
    ["bigint", ["1.5", "1e3", "NaN"]],
    ["boolean", ["maybe", "2", "truer"]],
    [
      "date",
      [
        "2023-02-29",
        "1900-02-29",
        "2024-04-31",
        "2024-13-01",
        "2024-01-01T24:00:00",
        "2024-01-01x",
        "13/13/2024",
        "45000",
        "Fri Jan 5 10:00:30 IST 2024",
      ],
    ],
  ])("refuses what is no %s", async (type, cells) => {
    for (const cell of cells)
      await expect(readCells(type, [cell]), cell).rejects.toSatisfy(failure("malformed-record", cell));
  });

  it.each([
    ["number", "1,234", "|", "decimal"],
    ["number", "1.234", ";", "decimal"],
    ["date", "01/02/2024", ",", "dateOrder"],
  ])("asks for an option at the %s %s, even when skipping", async (type, cell, delimiter, option) => {
    const cells = readCells(type, [cell], { onMalformed: "skip" }, delimiter);
    await expect(cells).rejects.toSatisfy(failure("ambiguous-csv", "line 2", cell, option));
  });

  it("asks for the decimal mark when a late comma shows that the points above it were no fractions", async () => {
    const cells = [...Array(300).fill("1.234"), "1.234,5"];
    await expect(readCells("number", cells)).rejects.toSatisfy(failure("ambiguous-csv", "line 302", "decimal"));
    expect((await readCells("number", [...Array(300).fill("1"), "1,5"])).at(-1)).toBe(1.5);
  });
});

describe("saveAsCsvFile", () => {
  const written = async (rows, options) => readFileSync((await save([rows], csv(options))).parts[0], "utf8");

  it("escapes formulas in strings and names, unless told not to", async () => {
    const rows = [
      { "=a": "=1+1", b: -1 },
      { "=a": "@x,y", b: "\tz" },
    ];
    expect(await written(rows)).toBe("'=a,b\n'=1+1,-1\n\"'@x,y\",'\tz\n");
    expect(await written(rows.slice(0, 1), { escapeFormulas: false, header: false })).toBe("=1+1,-1\n");
  });

  it("writes arrays, absent properties and nested values", async () => {
    expect(
      await written(
        [
          ["a", 1],
          ["b", null],
        ],
        { delimiter: ";" },
      ),
    ).toBe("a;1\nb;\n");
    expect(await written([["a", 1]], { header: true })).toBe("_c0,_c1\na,1\n");
    expect(await written([{ a: [1, 2], b: 1 }, { b: 2 }])).toBe('a,b\n"[1,2]",1\n,2\n');
  });

  it("quotes what would be taken for a delimiter in an only column", async () => {
    const rows = [{ a: "x;y" }, { a: "z;w" }];
    expect(await readText(await written(rows))).toEqual(rows);
  });

  it("refuses a property that has no column", async () => {
    await expect(written([{ a: 1 }, { a: 1, b: 2 }])).rejects.toSatisfy(failure("unwritable-value", '"b"'));
  });
});
