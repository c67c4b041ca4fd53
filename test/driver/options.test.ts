import { availableParallelism, totalmem } from "node:os";
import { expect, test } from "vitest";
import { resolveSettings } from "../../runtime/driver/options.js";

test("the defaults come from the machine", () => {
  const settings = resolveSettings({}, {});
  expect(settings).toMatchObject({
    threads: availableParallelism(),
    maxAttempts: 4,
    maxResultBytes: 2 ** 30,
    ui: false,
  });
  expect(settings.memoryBytes).toBeLessThan(totalmem() / 2);
});

test("every option has a variable", () => {
  const variables = {
    RDDC_MASTER: "local[3]",
    RDDC_APP_NAME: "nightly",
    RDDC_DEFAULT_PARALLELISM: "12",
    RDDC_MEMORY: "1.5g",
    RDDC_MAX_RESULT_SIZE: "2048",
    RDDC_LOCAL_DIR: "/scratch",
    RDDC_MAX_ATTEMPTS: "2",
    RDDC_PROGRESS: "1",
    RDDC_UI: "4040",
    RDDC_REPORT: "/report.html",
    RDDC_SPARK: '{"spark.executor.cores":"2"}',
  };
  expect(resolveSettings({}, variables)).toEqual({
    master: "local[3]",
    threads: 3,
    appName: "nightly",
    defaultParallelism: 12,
    memoryBytes: 1.5 * 2 ** 30,
    maxResultBytes: 2048,
    localDir: "/scratch",
    maxAttempts: 2,
    progress: true,
    ui: 4040,
    report: "/report.html",
    spark: { "spark.executor.cores": "2" },
  });
});

test("an option comes before its variable, and an empty variable is unset", () => {
  const variables = {
    RDDC_MASTER: "local[3]",
    RDDC_UI: "true",
    RDDC_MAX_ATTEMPTS: "",
    RDDC_SPARK: '{"a":"1","b":"1"}',
  };
  expect(resolveSettings({ master: "local[2,7]", ui: false, spark: { b: "2" } }, variables)).toMatchObject({
    threads: 2,
    maxAttempts: 7,
    ui: false,
    spark: { a: "1", b: "2" },
  });
});

test.for([
  ["512m", 2 ** 29],
  ["4 GiB", 2 ** 32],
  ["64KB", 2 ** 16],
  [1000, 1000],
] as const)("a size of %s", ([memory, bytes]) => {
  expect(resolveSettings({ memory }, {}).memoryBytes).toBe(bytes);
});

test.for([0, Infinity])("a maxResultSize of %s is no limit", (maxResultSize) => {
  expect(resolveSettings({ maxResultSize }, {}).maxResultBytes).toBe(Number.MAX_SAFE_INTEGER);
});

test.for<[object, Record<string, string>, RegExp]>([
  [{ master: "local[0]" }, {}, /option master .* but is 'local\[0\]'/],
  [{ master: "locl" }, {}, /option master/],
  [{ memory: "lots" }, {}, /option memory .*"512m"/],
  [{ memory: -1 }, {}, /option memory/],
  [{ memory: Infinity }, {}, /option memory/],
  [{ maxAttempts: 0 }, {}, /option maxAttempts/],
  [{ ui: 70_000 }, {}, /option ui/],
  [{ threads: 2 }, {}, /no option "threads"/],
  [{}, { RDDC_DEFAULT_PARALLELISM: "2.5" }, /RDDC_DEFAULT_PARALLELISM/],
  [{}, { RDDC_SPARK: "{" }, /RDDC_SPARK/],
])("%o with %o is refused", ([options, variables, message]) => {
  expect(() => resolveSettings(options, variables)).toThrow(
    expect.objectContaining({ code: "invalid-option", message: expect.stringMatching(message) }),
  );
});
