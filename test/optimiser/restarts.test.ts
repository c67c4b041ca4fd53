// Rows that leave the fast path half-way, in jobs whose loops count, combine strings and store lists.
import { expect, test } from "vitest";
import { makeFolder, outputOf, rddc } from "../support/run.js";

const cwd = makeFolder({
  "rows.txt": "a;1;x\nb\nÉ;2;y\na;2.5;z\nb;4;w;extra\n",
  "job.ts": `
    import { Context } from "rddc";
    const sc = new Context({ master: "local[1]", maxAttempts: 1 });
    const lines = sc.textFile("rows.txt", 1);
    const show = (value: unknown) => console.log(JSON.stringify(value));

    const [rows, sizes, whole] = [sc.accumulator(0), sc.longAccumulator(), sc.longAccumulator()];
    show(await lines.map((line) => {
      rows.add(0.5);
      sizes.add(line.split(";").length);
      return line.toLowerCase().split(";")[2];
    }).collect());
    show([rows.value, sizes.value, sizes.count]);
    show(await lines.map((line) => whole.add(Number(line.split(";")[1] ?? 0))).count().catch((error) => error.message.includes("an integer")));
    show(await lines.zipWithIndex().map(([line, index]) => index + line.split(";")[1]).collect());
    show(await lines.zipWithUniqueId().map(([line, id]) => [id, line.split(";")[2]]).collect());

    const model = { weights: [1, 2] };
    show(await lines.map((line) => {
      // rddc-ignore task-local-state
      if (line === "b") model.weights[0] = 10;
      return model.weights[0] + model.weights[1];
    }).collect());

    const fields = lines.map((line) => line.split(";")).cache();
    show(await fields.map((f) => f.length + f[0]).collect());
    show(await fields
      .map((f) => [f[0], { best: f[2], score: Number(f[1]), cut: "😀".slice(0, f.length % 2) }])
      .reduceByKey((a, b) => (a.score >= b.score ? a : b))
      .sortByKey()
      .collect());`,
});

const EXPECTED = `["x",null,"y","z","w"]
[2.5,14,5]
true
["01",null,"22","32.5","44"]
[[0,"x"],[1,null],[2,"y"],[3,"z"],[4,"w"]]
[3,12,12,12,12]
["3a","1b","3É","3a","4b"]
[["a",{"best":"z","score":2.5,"cut":"\\ud83d"}],["b",{"best":"w","score":4,"cut":""}],["É",{"best":"y","score":2,"cut":"\\ud83d"}]]
`;

test("a row that starts again is counted once, and gives what it gives without the optimiser", async () => {
  expect(outputOf(await rddc(["run", "--no-optimize", "job.ts"], { cwd }))).toBe(EXPECTED);
  const { stdout, stderr } = await rddc(["run", "job.ts"], { cwd, env: { NODE_DEBUG: "rddc" } });
  expect(stdout).toBe(EXPECTED);
  expect(stderr).toContain("mirror.refresh();");
  expect(stderr).toContain("counter2.rewind();");
  expect(stderr).toMatch(/zipWithIndex at job\.ts:\d+:\d+: inlined/);
  expect(stderr).toContain("values are combined in place, field by field");
});
