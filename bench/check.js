// Times `rddc check` against `tsc --noEmit` on generated projects of 5,000 and 50,000 lines.
// Usage: npm run bench:check [-- rounds]
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

const ROOT = resolve(import.meta.dirname, "..");
const ROUNDS = Number(process.argv[2] ?? 3);
const LINES = 5000;
const GROWTH = 10;
const TARGETS = { overTsc: 1.5, growth: 10 };

const COMMANDS = {
  tsc: [join(ROOT, "node_modules/typescript/bin/tsc"), "--noEmit"],
  rddc: [join(ROOT, "dist/cli.js"), "check", "--format", "json"],
};

const TSCONFIG = {
  compilerOptions: { strict: true, target: "ES2023", module: "NodeNext", types: ["node"], skipLibCheck: true },
};

/**
 * Each module's helpers call those of the one before, and pass on both a row and a captured object, so every task
 * reaches all the earlier modules. One module in ten has a mistake.
 */
function moduleText(n) {
  return `import type { Context, RDD } from "rddc";
${n > 0 ? `import { score as earlier } from "./module-${n - 1}.js";` : "const earlier = (..._: unknown[]) => 0;"}

export interface Sale {
  region: string;
  amount: number;
  tags: string[];
}

class Summary {
  total = 0;
  tags = new Set<string>();
  add(sale: Sale): this {
    this.total += sale.amount;
    for (const tag of sale.tags) this.tags.add(tag);
    return this;
  }
  merge(other: Summary): this {
    this.total += other.total;
    other.tags.forEach((tag) => this.tags.add(tag));
    return this;
  }
}

function parse(line: string): Sale {
  const [region, amount, ...tags] = line.split(",");
  return { region, amount: Number(amount), tags };
}

export function score(sale: Sale, rates: Map<string, number>): number {
  const own = [...sale.tags].sort().length * (rates.get(sale.region) ?? ${n});
  return own + earlier(sale, rates);
}

function keep<T>(rdd: RDD<T>, test: (x: T) => boolean): RDD<T> {
  return rdd.filter((x) => test(x));
}

export async function run(sc: Context, path: string): Promise<unknown[]> {
  const rates = new Map([["north", ${n}]]);
  const rejected = sc.accumulator(0);
  let seen = 0;
  const sales = keep(sc.textFile(path).map(parse), (sale) => sale.amount > 0).cache();
  await sales.foreach((sale) => (score(sale, rates) < 0 ? rejected.add(1) : ${n % 10 === 0 ? "seen++" : "seen"}));
  const summaries = sales
    .keyBy((sale) => sale.region)
    .aggregateByKey(new Summary(), (summary, sale) => summary.add(sale), (a, b) => a.merge(b))
    .mapValues((summary) => summary.total);
  return [await summaries.top(3, (a, b) => a[1] - b[1]), rejected.value, seen];
}
`;
}

function measure(lines) {
  const modules = Math.ceil(lines / (moduleText(0).split("\n").length - 1));
  const folder = mkdtempSync(join(tmpdir(), "rddc-bench-check-"));
  try {
    mkdirSync(join(folder, "node_modules"));
    symlinkSync(ROOT, join(folder, "node_modules/rddc"), "junction");
    symlinkSync(join(ROOT, "node_modules/@types"), join(folder, "node_modules/@types"), "junction");
    writeFileSync(join(folder, "package.json"), JSON.stringify({ type: "module" }));
    writeFileSync(join(folder, "tsconfig.json"), JSON.stringify(TSCONFIG));
    for (let n = 0; n < modules; n++) writeFileSync(join(folder, `module-${n}.ts`), moduleText(n));

    const times = { tsc: [], rddc: [] };
    for (let round = 0; round < ROUNDS; round++) {
      for (const [name, args] of Object.entries(COMMANDS)) {
        const start = performance.now();
        const result = spawnSync(process.execPath, args, { cwd: folder, encoding: "utf8" });
        times[name].push((performance.now() - start) / 1000);
        verify(name, result, Math.ceil(modules / 10));
      }
    }
    return { lines, tsc: median(times.tsc), rddc: median(times.rddc) };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function verify(name, { status, stdout, stderr }, mistakes) {
  const codes = name === "rddc" && stdout.startsWith("[") ? JSON.parse(stdout).map(({ code }) => code) : [];
  const isRight =
    name === "tsc" ? status === 0 : codes.length === mistakes && codes.every((code) => code === "driver-mutation");
  if (!isRight) throw new Error(`${name} gave the wrong answer:\n${stdout.slice(0, 2000)}${stderr}`);
}

function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

function verdict(label, ratio, target) {
  console.log(`${label}: ${ratio.toFixed(2)}× (target ${target}×${ratio > target ? ", missed" : ""})`);
}

const [small, large] = [LINES, LINES * GROWTH].map(measure);
for (const { lines, tsc, rddc } of [small, large]) {
  console.log(`${lines} lines: tsc --noEmit ${tsc.toFixed(2)} s, rddc check ${rddc.toFixed(2)} s`);
}
verdict(`rddc over tsc at ${LINES} lines`, small.rddc / small.tsc, TARGETS.overTsc);
verdict(`${GROWTH} times the lines`, large.rddc / small.rddc, TARGETS.growth);
