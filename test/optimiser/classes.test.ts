// Classes as people write them in TypeScript, through the whole compiler.
import { expect, test } from "vitest";
import { makeFolder, outputOf, rddc } from "../support/run.js";

const cwd = makeFolder({
  "rows.txt": "air;3;1.5\nsea;4;2\nair;x;1\nrail\n",
  "model.ts": `
    export abstract class Row {
      readonly source = "file";
      constructor(readonly mode: string) {}
      abstract get cost(): number;
      describe() { return \`\${this.mode}:\${this.cost.toFixed(1)}\`; }
    }
    export class Shipment extends Row {
      static separator = ";";
      constructor(mode: string, private units: number, public rate = 1) { super(mode); }
      static parse(line: string): Shipment | null {
        const fields = line.split(Shipment.separator);
        if (fields.length < 3) return null;
        return new Shipment(fields[0], Number(fields[1]), Number(fields[2]));
      }
      get cost() { return this.units * this.rate; }
    }
    export class Secret {
      #n: number;
      constructor(n: number) { this.#n = n; }
      twice() { return 2 * this.#n; }
    }
    export class Reader {
      constructor(private readonly separator: string) {}
      mode(line: string) { return line.split(this.separator)[0]; }
    }`,
  "job.ts": `
    import { Context } from "rddc";
    import { Reader, Secret, Shipment } from "./model.js";
    const sc = new Context({ master: "local[1]" });
    const lines = sc.textFile("rows.txt", 1);
    const shipments = lines.flatMap((line) => {
      const shipment = Shipment.parse(line);
      return shipment ? [shipment] : [];
    }).cache();
    const reader = new Reader(";");
    console.log(await shipments.map((shipment) => shipment.describe()).collect());
    console.log(await shipments.sortBy((shipment) => shipment.cost).first());
    console.log(await shipments.map((shipment) => shipment instanceof Shipment).collect());
    console.log(await lines.map((line) => reader.mode(line)).collect());
    console.log(await lines.map((line) => new Secret(line.length).twice()).collect());`,
});

const EXPECTED = `[ 'air:4.5', 'sea:8.0', 'air:NaN' ]
Shipment { mode: 'air', source: 'file', units: 3, rate: 1.5 }
[ true, true, true ]
[ 'air', 'sea', 'air', 'rail' ]
[ 18, 14, 14, 8 ]
`;

test("constructors, methods and getters are inlined, and give what they give when called", async () => {
  expect(outputOf(await rddc(["run", "--no-optimize", "job.ts"], { cwd }))).toBe(EXPECTED);
  const { stdout, stderr } = await rddc(["run", "job.ts"], { cwd, env: { NODE_DEBUG: "rddc" } });
  expect(stdout).toBe(EXPECTED);
  expect(stderr).toMatch(/flatMap at job\.ts:6:\d+: inlined; `split` is removed; numbers are parsed from bytes\n/);
  expect(stderr).toMatch(/map at job\.ts:11:\d+: inlined\n/);
  expect(stderr).toMatch(/map at job\.ts:14:\d+: inlined; `split` is removed\n/);
  expect(stderr).toMatch(/map at job\.ts:15:\d+: called, not inlined/);
  const loopOfDescribe = stderr.split(/^RDDC /m).find((loop) => loop.includes("map at job.ts:11:"));
  expect(loopOfDescribe.slice(0, loopOfDescribe.search(/function general|$/))).toContain(
    "unitsColumn[row] * rateColumn[row]",
  );
});

test("explain sees into them too", async () => {
  const explained = outputOf(await rddc(["explain", "job.ts"], { cwd }));
  expect(explained).toMatch(/flatMap at job\.ts:6:\d+: inlined; `split` is removed; numbers are parsed from bytes\n/);
  expect(explained).toMatch(/map at job\.ts:11:\d+: inlined\n/);
  expect(explained).toMatch(/map at job\.ts:14:\d+: inlined; `split` is removed\n/);
});
