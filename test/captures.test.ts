// Each folder of captures/ is a small program, whose default export gives an RDD or a result. It must give the same
// compiled, on workers, as it does uncompiled on arrays. One job runs them all, since compiling is the slow part.
import { cpSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { beforeAll, expect, test } from "vitest";
import { makeFolder, node, outputOf, rddc, REPOSITORY, writeFiles } from "./support/run.js";

const SAMPLES = join(REPOSITORY, "test/captures");
const PACKAGES = ["zod", "lodash", "date-fns", "@types/lodash"];

const samples = readdirSync(SAMPLES, { withFileTypes: true })
  .filter((entry) => entry.isDirectory())
  .map(({ name }) => ({ name, main: readdirSync(join(SAMPLES, name)).find((file) => file.startsWith("main.")) }));

const job = `
import { inspect } from "node:util";
import { Context, RDD } from "rddc";
${samples.map(({ name, main }, index) => `import sample${index} from "./${name}/${main}";`).join("\n")}

const samples = { ${samples.map(({ name }, index) => `"${name}": sample${index}`).join(", ")} };
const sc = new Context({ master: "local[2]", defaultParallelism: 2, maxAttempts: 1 });
const outcomes: Record<string, object> = {};
for (const [name, sample] of Object.entries(samples)) {
  try {
    const result: unknown = await sample(sc);
    outcomes[name] = { result: inspect(result instanceof RDD ? await result.collect() : result, { depth: null }) };
  } catch (error) {
    outcomes[name] = { error: inspect(error) };
  }
}
console.log(JSON.stringify(outcomes));
`;

type Outcomes = Record<string, { result?: string; error?: string }>;
let compiled: Outcomes;
let reference: Outcomes;

beforeAll(async () => {
  const cwd = makeFolder({}, PACKAGES);
  cpSync(SAMPLES, cwd, { recursive: true });
  writeFiles(cwd, { "job.ts": job, "package.json": '{ "type": "module" }' });
  await build({
    absWorkingDir: cwd,
    entryPoints: ["job.ts"],
    outfile: "reference.mjs",
    alias: { rddc: join(REPOSITORY, "test/reference/index.ts") },
    external: PACKAGES,
    banner: { js: 'const require = process.getBuiltinModule("node:module").createRequire(import.meta.url);' },
    bundle: true,
    keepNames: true,
    format: "esm",
    platform: "node",
    target: "node20.19",
    logLevel: "error",
  });
  const runs = await Promise.all([rddc(["run", "job.ts"], { cwd }), node(["reference.mjs"], { cwd })]);
  [compiled, reference] = runs.map((run) => JSON.parse(outputOf(run)) as Outcomes);
});

test.each(samples)("$name", ({ name }) => {
  expect(reference[name].error).toBeUndefined();
  expect(compiled[name]).toEqual(reference[name]);
});
