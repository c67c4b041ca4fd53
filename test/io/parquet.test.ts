import { readFileSync } from "node:fs";
import { join } from "node:path";
import { DuckDBInstance } from "@duckdb/node-api";
import fc from "fast-check";
import { afterAll, describe, expect, it } from "vitest";
import { listSplits } from "../../runtime/io/index.js";
import { failure, FIXTURES, newFile, newFolder, outcomeOf, read, readCutEverywhere, save, SEED } from "./support.js";

const PARQUET = { format: "parquet" } as const;
const database = await DuckDBInstance.create(":memory:", { threads: "1" });
const connection = await database.connect();
afterAll(() => {
  connection.closeSync();
  database.closeSync();
});
const query = async (sql) => (await connection.runAndReadAll(sql)).getRowObjectsJS();
const readByDuckDB = (target) => query(`from read_parquet('${target}/part-*')`);

describe("parquetFile", () => {
  it.each(["snappy", "gzip", "zstd"])("reads Spark's %s", async (compression) => {
    const full = {
      ...{
        id: 2n ** 62n + 1n,
        small: -7,
        price: 12.3,
        ratio: 0.1,
        name: "Zoë",
        flag: true,
        day: new Date("2024-02-29"),
      },
      ...{
        at: new Date("2024-02-29T12:30:15.250Z"),
        raw: Uint8Array.of(0, 255),
        tags: ["a", null],
        place: { x: 1, y: null },
        counts: { k: 1 },
      },
    };
    const empty = { ...Object.fromEntries(Object.keys(full).map((name) => [name, null])), id: 2n };
    expect(await read(join(FIXTURES, `spark/rows-${compression}.parquet`), PARQUET)).toStrictEqual([full, empty]);
  });

  it("notices a changed page by Spark's checksums", async () => {
    const bytes = readFileSync(join(FIXTURES, "spark/rows-snappy.parquet"));
    const changed = newFile(bytes.with(bytes.indexOf("Zoë"), 0x4a));
    await expect(read(changed, PARQUET)).rejects.toSatisfy(failure("damaged-file", "name"));
  });

  it.each(["compression snappy", "compression zstd, parquet_version v2", "compression brotli"])(
    "reads DuckDB's, with %s, a task for each row group",
    async (options) => {
      const path = join(newFolder(), "table");
      const table = `select i, (i % 7)::int as "a.b", if(i % 3 = 0, null, 'n' || i % 5) as name, (i / 4)::double as ratio, date '2024-01-01' + (i % 9)::int as day,
      [[i], []] as lists, [{ x: i, y: i % 2 = 0 }] as structs from range(5000) t(i)`;
      await query(`copy (${table}) to '${path}' (format parquet, row_group_size 2048, ${options})`);
      expect((await listSplits(path, PARQUET, { parallelism: 1 })).splits).toHaveLength(3);
      const rows = await read(path, PARQUET);
      expect(rows).toEqual(await query(table));
      expect(rows[0].day).not.toBe(rows[9].day);
    },
  );

  const readQuery = async (sql) => {
    const path = join(newFolder(), "table");
    await query(`copy (${sql}) to '${path}' (format parquet)`);
    return read(path, PARQUET);
  };

  it.each(["9, 2", "15, 2", "20, 4", "38, 18", "38, 30"])("reads a decimal(%s) as its literal", async (size) => {
    const literals = ["19.99", "-1.15", "0.35", "0.07", "100", "-1234567.89", "0"];
    const rows = await readQuery(
      `select v, [v, null] as list, { v: v } as struct from (select unnest(['${literals.join("', '")}'])::decimal(${size}) as v)`,
    );
    expect(rows).toStrictEqual(literals.map(Number).map((v) => ({ v, list: [v, null], struct: { v } })));
  });

  it("keeps every key of a map", async () => {
    const rows =
      await readQuery(`select map { '__proto__': 1, 'a': null } as named, [map { 2: 'x', 1: 'y' }, null] as numbered,
      map { { a: 1 }: map { date '2020-01-01': 1.15 }, { a: 2 }: map {} } as nested`);
    expect(rows).toEqual([
      {
        named: JSON.parse('{ "__proto__": 1, "a": null }'),
        numbered: [new Map().set(2, "x").set(1, "y"), null],
        nested: new Map().set({ a: 1 }, new Map().set(new Date("2020-01-01"), 1.15)).set({ a: 2 }, new Map()),
      },
    ]);
  });

  it("keeps apart fields with dots in their names, and one named __proto__", async () => {
    const rows = await readQuery("select { 'b.c': 1, b: { c: 2 }, __proto__: 3 } as a");
    expect(JSON.stringify(rows)).toBe('[{"a":{"b.c":1,"b":{"c":2},"__proto__":3}}]');
  });

  it("rounds a time down to the millisecond", async () => {
    const rows = await readQuery(
      "select timestamp '1969-12-31 23:59:59.9995' as micros, micros::timestamp_ns as nanos",
    );
    expect(rows).toEqual([{ micros: new Date(-1), nanos: new Date(-1) }]);
  });

  it("reads only the columns that are named", async () => {
    const [path] = (await save([[{ a: 1, b: "unread", c: true }]], PARQUET)).parts;
    const bytes = readFileSync(path);
    const damaged = newFile(bytes.with(bytes.indexOf("unread"), 0));
    expect((await readCutEverywhere(damaged, { ...PARQUET, columns: ["c", "a"] })).map(Object.entries)).toEqual([
      [
        ["c", true],
        ["a", 1],
      ],
    ]);
    await expect(read(path, { ...PARQUET, columns: ["d"] })).rejects.toSatisfy(failure("missing-column", "a, b, c"));
  });

  it("takes partition columns from the names of folders", async () => {
    const folder = join(newFolder(), "table");
    await query(
      `copy (from (values (1, 'a b'), (2, 'c=d')) t(n, key)) to '${folder}' (format parquet, partition_by (key))`,
    );
    expect(await read(folder, PARQUET)).toEqual([
      { n: 1, key: "a b" },
      { n: 2, key: "c=d" },
    ]);
  });

  it("gives a clear error for a file of ours that is cut or changed", async () => {
    const rows = [
      { a: 1, b: "x" },
      { a: null, b: "x" },
    ];
    const bytes = readFileSync((await save([rows], PARQUET)).parts[0]);
    const footerStart = bytes.length - 8 - bytes.readUInt32LE(bytes.length - 8);
    for (let at = 0; at < bytes.length; at++) {
      await expect(read(newFile(bytes.subarray(0, at)), PARQUET)).rejects.toSatisfy(failure("damaged-file"));
      const { value, error } = await outcomeOf(read(newFile(bytes.with(at, bytes[at] ^ (1 << (at % 8)))), PARQUET));
      if (error) expect(["damaged-file", "unsupported-file"]).toContain(error.code);
      else if (at < footerStart) expect(value).toEqual(rows);
      else expect(value).toHaveLength(2);
    }
  });
});

describe("saveAsParquetFile", () => {
  const record = (model) => fc.record(model, { noNullPrototype: true });
  const nullable = (values) => fc.option(values, { freq: 2 });
  const row = record({
    text: nullable(fc.string({ unit: fc.constantFrom(..."a\ufeffé😀") })),
    number: nullable(fc.oneof(fc.double(), fc.constantFrom(0, -0, NaN))),
    big: nullable(fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n)),
    flag: nullable(fc.boolean()),
    at: nullable(fc.date({ noInvalidDate: true, min: new Date("1000-01-01"), max: new Date("3000-01-01") })),
    list: nullable(
      fc.array(nullable(record({ x: nullable(fc.integer()), tags: fc.array(fc.string(), { maxLength: 2 }) })), {
        maxLength: 2,
      }),
    ),
  });

  it("is read back by rddc and by DuckDB, however little each partition shows of the types", async () => {
    const partitionLists = fc.array(fc.array(row, { maxLength: 4 }), { minLength: 1, maxLength: 3 });
    const property = fc.asyncProperty(
      partitionLists,
      fc.constantFrom(undefined, "gzip", "zstd"),
      async (partitions, compression) => {
        const { target } = await save(partitions, { ...PARQUET, compression });
        const rows = partitions.flat();
        expect(await read(target, PARQUET)).toStrictEqual(rows);
        // DuckDB's client drops a leading U+FEFF.
        const withoutText = (list) =>
          list.map(({ text, ...rest }) => ({ ...rest, text: text?.replace(/^\ufeff+/, "") }));
        if (rows.length > 0) expect(withoutText(await readByDuckDB(target))).toEqual(withoutText(rows));
      },
    );
    await fc.assert(property, { seed: SEED, numRuns: 35 });
  });

  it("writes null for an absent field whose name every object inherits", async () => {
    const { target } = await save([[{ counts: [{ constructor: 1 }, { a: 2 }] }]], PARQUET);
    const [{ counts }] = await read(target, PARQUET);
    expect(JSON.stringify(counts)).toBe('[{"constructor":1,"a":null},{"constructor":null,"a":2}]');
  });

  it("finds a column that first appears after a row group", async () => {
    const rows = Array.from({ length: 100_001 }, (_, id) =>
      id < 100_000 ? { id } : { id, late: new Map([["k", Uint8Array.of(1)]]) },
    );
    const { target, parts } = await save([rows], PARQUET);
    expect(await query(`select sum(id) as total, count(late) as late from read_parquet('${parts[0]}')`)).toEqual([
      { total: 5_000_050_000, late: 1n },
    ]);
    expect((await read(target, PARQUET)).slice(-2)).toStrictEqual([
      { id: 99_999, late: null },
      { id: 100_000, late: { k: Uint8Array.of(1) } },
    ]);
  });

  it("keeps to a schema, in empty parts too, and copies what it is given", async () => {
    function* reused() {
      const shared = { id: 0n, at: new Date(0), ignored: Symbol() };
      for (; shared.id < 2n; shared.id++, shared.at.setTime(5)) yield shared;
    }
    const { target } = await save([[], reused()], {
      ...PARQUET,
      schema: { id: "bigint", at: "date", note: "string?" },
    });
    expect(await readByDuckDB(target)).toEqual([
      { id: 0n, at: new Date(0), note: null },
      { id: 1n, at: new Date(5), note: null },
    ]);
  });

  it.each([
    [[[1]], {}, "an object"],
    [[[{}]], {}, "no properties"],
    [[[{ a: 1 }, { a: "x" }]], {}, '"a" holds numbers'],
    [[[{ a: [1] }], [{ a: ["x"] }]], {}, "row.a.element"],
    [[[{ a: new Set() }]], {}, "no type"],
    [[[{ a: null }]], { schema: { a: "number" } }, '"?"'],
  ])("refuses %j", async (partitions, options, part) => {
    await expect(save(partitions, { ...PARQUET, ...options })).rejects.toSatisfy(failure("unwritable-value", part));
  });
});
