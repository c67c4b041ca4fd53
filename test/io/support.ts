// Drives readers and writers as the engine does, but on this thread.
import { existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { afterAll } from "vitest";
import { createValueCodec, NO_CLASSES } from "../../runtime/codec/value-codec.js";
import { LoopCompiler } from "../../runtime/fuse/compile.js";
import { fuse } from "../../runtime/fuse/fuse.js";
import { yieldSink } from "../../runtime/fuse/sinks/simple.js";
import { sourceOf } from "../../runtime/fuse/sources/index.js";
import { beginSave, listSplits, openPart, readSplit } from "../../runtime/io/index.js";

export const SEED = 20240607;
export const FIXTURES = resolve(import.meta.dirname, "../fixtures/files");
export const SHARED_DATA = resolve(import.meta.dirname, "../../../shared/data");
export const hasSharedData = existsSync(SHARED_DATA);

const root = mkdtempSync(join(tmpdir(), "rddc-io-"));
afterAll(() => rmSync(root, { recursive: true, force: true }));

export function newFolder(files: Record<string, string | Uint8Array> = {}) {
  const folder = mkdtempSync(join(root, "case-"));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

export function newFile(content: string | Uint8Array, name = "data") {
  return join(newFolder({ [name]: content }), name);
}

export function newResources(classes = NO_CLASSES) {
  const warnings = [];
  return {
    warnings,
    codec: createValueCodec(classes),
    memoryBytes: 2 ** 28,
    grantMemory: () => ({ resize: () => true }),
    createSpillFile() {
      const blocks = [];
      return { append: (block) => blocks.push(block.slice()) - 1, read: (number) => blocks[number], delete() {} };
    },
    warn: (warning) => warnings.push(warning),
  };
}

const compiler = new LoopCompiler();

function elementsOf(batch, { codec, optimize = true }) {
  if (batch.kind === "values") return batch.values;
  if (batch.kind === "text") return batch.bytes.toString().split("\n").slice(0, -1);
  const sink = yieldSink({ method: "collect", site: "test.ts:1:1" });
  const loop = fuse({
    source: sourceOf(batch, codec),
    steps: [],
    sink,
    meter: { rowsRead: 0 },
    inspect() {},
    optimize,
  });
  return compiler.instantiate(loop)(batch);
}

export async function readSplits(spec, splits, resources = newResources()) {
  const elements = [];
  for (const split of JSON.parse(JSON.stringify(splits))) {
    let hasBegun = false;
    for (const batch of readSplit(spec, split, resources)) {
      if (batch instanceof Promise) {
        if (hasBegun) throw new Error("A reader waited after its first batch");
        await batch;
        continue;
      }
      hasBegun = true;
      for (const value of elementsOf(batch, resources)) elements.push(value);
    }
  }
  return elements;
}

export async function read(paths, spec, { minPartitions = 1, resources = newResources() } = {}) {
  const { splits } = await listSplits(paths, spec, { minPartitions, parallelism: 1 });
  return readSplits(spec, splits, resources);
}

/** Reads a file in ranges that meet at the given offsets. */
export function readCutAt(path, spec, offsets, resources = newResources()) {
  const splits = [0, ...offsets].map((start, index) => [{ path, start, end: offsets[index] }]);
  return readSplits(spec, splits, resources);
}

/** Reads a file in ranges of one byte, so that every offset is the edge of two splits. */
export function readCutEverywhere(path, spec, resources = newResources()) {
  const offsets = Array.from({ length: Math.max(0, statSync(path).size - 1) }, (_, index) => index + 1);
  return readCutAt(path, spec, offsets, resources);
}

export async function writePart(writer, partitionId, values, resources = newResources(), attempt = 0) {
  const part = await openPart(writer, { stageId: 0, partitionId, attempt }, resources);
  try {
    for (const value of values) part.write(value);
    return await part.close();
  } catch (error) {
    part.abort();
    throw error;
  }
}

/** Returns the folder, and the paths of its parts. */
export async function save(partitions, spec, { target = join(newFolder(), "out"), resources = newResources() } = {}) {
  const { writer, commit, abort } = await beginSave(target, spec, []);
  try {
    const parts = [];
    for (const [index, values] of partitions.entries()) parts.push(await writePart(writer, index, values, resources));
    await commit(parts);
  } catch (error) {
    await abort();
    throw error;
  }
  const names = readdirSync(target).filter((name) => name !== "_SUCCESS");
  return { target, parts: names.map((name) => join(target, name)) };
}

/** What a promise gives, or the error that it rejects with. */
export function outcomeOf(promise) {
  return promise.then(
    (value) => ({ value, error: undefined }),
    (error) => ({ value: undefined, error }),
  );
}

/** A matcher for an error of this code whose message has all these parts. */
export function failure(code, ...parts) {
  return (error) => {
    if (error?.code !== code || !parts.every((part) => error.message.includes(part))) throw error;
    return true;
  };
}

/** Seeded lines that compress poorly. */
export function noisyLines(count) {
  let state = SEED;
  const word = () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0).toString(36);
  return Array.from({ length: count }, (_, index) => `${index} ${word()} ${word()} é ${word()}`);
}
