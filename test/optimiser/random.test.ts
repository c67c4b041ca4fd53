import { inspect, isDeepStrictEqual } from "node:util";
import fc from "fast-check";
import { expect, test } from "vitest";
import { ClosureWriter, type Type } from "./closures.js";
import { batchesOf, runFused, runOnArrays } from "./harness.js";
import { elementType, EVENT, jsonLines, lines, valuesOf } from "./inputs.js";

const settings = {
  seed: Number(process.env.RDDC_TEST_SEED ?? 1),
  numRuns: Number(process.env.RDDC_TEST_RUNS ?? 400),
  endOnFailure: true,
};
const choices = fc.noBias(fc.infiniteStream(fc.nat()));

function check(inputs: fc.Arbitrary<{ form: "text" | "columns" | "values"; type: Type; elements: unknown[] }>) {
  const seen = { inlined: 0, succeeded: 0, failed: 0 };
  fc.assert(
    fc.property(choices, inputs, (stream, { form, type, elements }) => {
      const pipeline = new ClosureWriter(() => stream.next().value).pipeline(
        type,
        type === EVENT ? [{ method: "map", fn: "(line) => JSON.parse(line)" }] : [],
      );
      // An error ends a run, so the elements that cause none are tried by themselves too.
      const harmless = elements.filter((element) => runOnArrays(pipeline, [element]).error === undefined);
      for (const input of harmless.length < elements.length ? [elements, harmless] : [elements]) {
        const expected = runOnArrays(pipeline, input);
        for (const optimize of [false, true]) {
          const { code, notes, ...actual } = runFused(pipeline, batchesOf(form, input), optimize);
          if (!isDeepStrictEqual(actual, expected)) {
            throw new Error(
              `${inspect({ pipeline, form, input, optimize, expected, actual, notes }, { depth: 8, breakLength: 200 })}\n${code}`,
            );
          }
          if (notes.some((note) => note.includes(": inlined"))) seen.inlined++;
        }
        if (input.length > 0) seen[expected.error === undefined ? "succeeded" : "failed"]++;
      }
    }),
    settings,
  );
  for (const count of Object.values(seen)) expect(count).toBeGreaterThan(settings.numRuns / 10);
}

test("random closures over text give the same results, effects and errors when optimised", () => {
  check(lines.map((elements) => ({ form: "text", type: "string", elements })));
});

test("and over lines of JSON", () => {
  check(jsonLines.map((elements) => ({ form: "text", type: EVENT, elements })));
});

test("and over columns and values, some of which contradict their types", () => {
  const inputs = fc.tuple(elementType, fc.boolean(), fc.constantFrom("columns", "columns", "values"));
  check(
    inputs.chain(([type, lies, form]) =>
      fc.array(valuesOf(type, lies), { minLength: 1, maxLength: 8 }).map((elements) => ({ form, type, elements })),
    ),
  );
});
