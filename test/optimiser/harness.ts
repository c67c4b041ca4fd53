// Runs a pipeline's source text through the fuser in this process, and on arrays, which is fast enough for thousands.
import { ts } from "ts-morph";
import { lowerTemplate } from "../../compiler/optimise/template.js";
import { createValueCodec, NO_CLASSES } from "../../runtime/codec/value-codec.js";
import { readRows } from "../../runtime/columns/reader.js";
import type { ColumnBatch } from "../../runtime/columns/types.js";
import { ColumnWriter } from "../../runtime/columns/writer.js";
import { LoopCompiler } from "../../runtime/fuse/compile.js";
import { fuse } from "../../runtime/fuse/fuse.js";
import { columnSink } from "../../runtime/fuse/sinks/columns.js";
import { aggregateSink, combineSink } from "../../runtime/fuse/sinks/combine.js";
import { sourceOf } from "../../runtime/fuse/sources/index.js";
import { ValueMap } from "../../runtime/keys/value-map.js";
import { CombineTable } from "../../runtime/shuffle/combine-table.js";
import { CombinedValues } from "../../runtime/shuffle/combine-values.js";
import { CAPTURES, type Pipeline } from "./closures.js";

const codec = createValueCodec(NO_CLASSES);
const compiler = new LoopCompiler();
const resources = { codec, memoryBytes: 2 ** 30, grantMemory: () => ({ resize: () => true }) };
const CAPTURED_NAMES = [...CAPTURES.matchAll(/^ *const (\w+)/gm)].map(([, name]) => name);

function templateOf(source: string) {
  const file = ts.createSourceFile("job.ts", source, ts.ScriptTarget.Latest, true);
  const { expression } = file.statements[0] as ts.ExpressionStatement;
  // As it travels in a bundle.
  return JSON.parse(
    JSON.stringify(
      lowerTemplate(ts.isParenthesizedExpression(expression) ? expression.expression : expression) ?? null,
    ),
  );
}

const HELPER_TEMPLATES = [...CAPTURES.matchAll(/^ *const (\w+) = (\(.*=>.*|class .*);$/gm)].map(([, name, source]) => [
  name,
  templateOf(`(${source})`),
]);

/** Fresh captures, and the pipeline's functions over them. */
function instantiate({ steps, sink }: Pipeline) {
  const sources = [...steps.map(({ fn }) => fn), ...sink.args];
  const body = `"use strict"; ${CAPTURES} return [{ ${CAPTURED_NAMES} }, ${sources}];`;
  const [captures, ...values] = new Function(body)();
  return { captures, sources, values };
}

export interface Outcome {
  result?: unknown;
  error?: string;
  effects: unknown[];
}

function outcomeOf(effects: unknown[], run: () => unknown): Outcome {
  try {
    return { result: run(), effects };
  } catch (error) {
    return { error: error.code ?? `${error.name}: ${error.message}`, effects };
  }
}

function fail(code: string): never {
  throw Object.assign(new Error(code), { code });
}

/** One element at a time, so that effects and errors come in the engine's order. */
export function runOnArrays(pipeline: Pipeline, elements: unknown[]): Outcome {
  const { captures, values } = instantiate(pipeline);
  const { steps, sink } = pipeline;
  const [add, start] = values.slice(steps.length).reverse();
  const pair = (x) => (Array.isArray(x) && x.length === 2 ? x : fail("not-a-pair"));
  const collected: unknown[] = [];
  const totals = new ValueMap();
  const finish = (x) => {
    if (sink.method === "collect") return collected.push(structuredClone(x));
    const [key, value] = sink.method === "reduce" ? [0, x] : pair(x);
    const copy = structuredClone(key);
    const entry = totals.get(copy);
    if (entry) entry[1] = add(entry[1], value);
    else if (sink.method === "aggregateByKey") totals.set(copy, [copy, add(structuredClone(start), value)]);
    else totals.set(copy, [copy, sink.method === "combineByKey" ? start(value) : value]);
  };
  const push = (x, index) => {
    const fn = values[index];
    const method = steps[index]?.method;
    if (method === undefined) return finish(x);
    if (method === "filter") return fn(x) && push(x, index + 1);
    if (method === "mapValues") return push([pair(x)[0], fn(x[1])], index + 1);
    if (method !== "flatMap") return push(method === "keyBy" ? [fn(x), x] : fn(x), index + 1);
    const results = fn(x);
    for (const result of results?.[Symbol.iterator] ? results : fail("not-iterable")) push(result, index + 1);
  };
  return outcomeOf(captures.effects, () => {
    for (const element of elements) push(structuredClone(element), 0);
    return sink.method === "collect"
      ? collected
      : sink.method === "reduce"
        ? [...totals.values()].map(([, total]) => total)
        : [...totals.values()];
  });
}

export function batchesOf(form: "text" | "columns" | "values", elements: unknown[]) {
  if (form === "text") return [{ kind: "text", bytes: Buffer.from(elements.map((line) => `${line}\n`).join("")) }];
  if (form === "values") return [{ kind: "values", values: elements.map((element) => structuredClone(element)) }];
  const batches: ColumnBatch[] = [];
  const writer = new ColumnWriter(codec, (batch) => batches.push(batch));
  for (const element of elements) writer.append(structuredClone(element));
  writer.flush();
  return batches;
}

export function runFused(pipeline: Pipeline, batches, optimize: boolean): Outcome & { code: string; notes: string[] } {
  const { captures, sources, values } = instantiate(pipeline);
  const templates = new Map([
    ...HELPER_TEMPLATES.map(([name, template]) => [captures[name], template]),
    ...HELPER_TEMPLATES.flatMap(([name, template]) =>
      (template.class?.methods ?? []).map(({ isStatic, key, template }) => {
        const { get, value } = Object.getOwnPropertyDescriptor(
          isStatic ? captures[name] : captures[name].prototype,
          key,
        );
        return [get ?? value, template];
      }),
    ),
    ...values.map((value, index) => [value, typeof value === "function" ? templateOf(sources[index]) : null]),
  ]);
  const inspect = (fn) => (templates.get(fn) ? { template: templates.get(fn), captures } : undefined);
  const origin = (method) => ({ method, site: "job.ts:1:1" });
  const steps = pipeline.steps.map(({ method }, index) => ({
    kind: method,
    fn: values[index],
    origin: origin(method),
  }));

  const { method } = pipeline.sink;
  const [add, start] = values
    .slice(steps.length)
    .reverse()
    .map((fn) => ({ fn, origin: origin(method) }));
  const zero = () => structuredClone(start.fn);
  const combiner = {
    kind: { aggregateByKey: "fold", combineByKey: "create" }[method] ?? "reduce",
    add,
    create: start,
    zero,
  };
  const written: ColumnBatch[] = [];
  const writer = new ColumnWriter(codec, (batch) => written.push(batch));
  const table = new CombineTable(resources, {});
  const total = new CombinedValues();
  const sink =
    method === "collect"
      ? columnSink(origin(method), writer, false)
      : method === "reduce"
        ? aggregateSink(origin(method), total, combiner)
        : combineSink(origin(method), table, combiner);

  const shown = { code: "", notes: [] as string[] };
  const fuseFor = (batch) => {
    const fused = fuse({ source: sourceOf(batch, codec), steps, sink, meter: { rowsRead: 0 }, inspect, optimize });
    shown.code += `${fused.code}\n`;
    shown.notes.push(...fused.notes);
    return compiler.instantiate(fused);
  };
  const outcome = outcomeOf(captures.effects, () => {
    for (const batch of batches) fuseFor(batch)(batch);
    writer.flush();
    if (method === "reduce") return total.isEmpty ? [] : [total.get(0)];
    return [...written, ...table.drain()].flatMap((batch) => readRows(batch, codec));
  });
  return { ...outcome, ...shown };
}
