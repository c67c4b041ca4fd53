import { spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import fc from "fast-check";
import { afterEach, beforeEach, describe, expect, test } from "vitest";
import { Arena } from "../runtime/storage/arena.js";
import { BlockStore } from "../runtime/storage/block-store.js";
import { InputReader } from "../runtime/storage/input-reader.js";
import { OutputWriter } from "../runtime/storage/output-writer.js";
import { newScratchPath, ScratchFolder, sweepScratch } from "../runtime/storage/scratch.js";
import { SpillFiles } from "../runtime/storage/spill-files.js";

let localDir;
let scratch;
beforeEach(() => {
  localDir = fs.mkdtempSync(join(tmpdir(), "storage-test-"));
  scratch = new ScratchFolder(newScratchPath(localDir));
});
afterEach(() => fs.rmSync(localDir, { recursive: true }));

const scratchFiles = () => (fs.existsSync(scratch.path) ? fs.readdirSync(scratch.path) : []);
const blockOf = (length, seed) => Uint8Array.from({ length }, (_, i) => i * 7 + seed);

test("the arena gives the lowest run that fits, and never the same byte twice", () => {
  const steps = fc.array(fc.tuple(fc.boolean(), fc.integer({ min: 1, max: 12 }), fc.nat(20)), { size: "large" });
  fc.assert(
    fc.property(steps, (steps) => {
      const arena = new Arena(64 * 8);
      const words = Array(64).fill(".");
      const held = [];
      for (const [allocates, least, pick] of steps) {
        if (allocates) {
          const expected = new RegExp(`\\.{${least},${Math.max(least, pick)}}`).exec(words.join(""));
          const extent = arena.allocate(least * 8, pick * 8);
          expect(extent).toEqual(expected ? { offset: expected.index * 8, length: expected[0].length * 8 } : undefined);
          if (extent) held.push(extent);
          if (extent) words.fill("x", extent.offset / 8, (extent.offset + extent.length) / 8);
        } else {
          for (const extent of held.splice(pick % held.length, 1)) {
            arena.free(extent);
            words.fill(".", extent.offset / 8, (extent.offset + extent.length) / 8);
          }
        }
        expect(arena.usedBytes).toBe(8 * words.filter((word) => word === "x").length);
      }
    }),
    { seed: 1 },
  );
});

describe("the block store", () => {
  const OUTPUTS = {
    shuffle: { kind: "shuffle" },
    memory: { kind: "store", placement: { memory: true, disk: false } },
    both: { kind: "store", placement: { memory: true, disk: true } },
    disk: { kind: "store", placement: { memory: false, disk: true } },
  };

  /** A store with room for four blocks of 1,024 bytes. */
  function setUp() {
    const arena = new Arena(4096);
    const store = new BlockStore(arena, scratch, () => {});
    const reader = new InputReader(arena.buffer, scratch);
    let ids = 0;
    const stage = (kind, numPartitions = 8) => store.outputOf({ id: ++ids, numPartitions, output: OUTPUTS[kind] });
    function write(stage, partition, blocks = [[0, blockOf(1024, partition)]]) {
      const reservation = store.reserve(stage, ++ids);
      const more = (request) => store.extend(reservation, request);
      const writer = new OutputWriter(arena.buffer, scratch, reservation.destination, more);
      for (const [bucket, block] of blocks) writer.write(bucket, block);
      return store.commit(reservation, partition, 0, writer.finish());
    }
    function filled(kind, partitions) {
      const output = stage(kind, partitions);
      for (let partition = 0; partition < partitions; partition++) write(output, partition);
      return output;
    }
    function read(stage, partition) {
      const pinned = [];
      const table = store.locate(stage, partition, pinned);
      const blocks = Array.from({ length: table.size }, (_, row) => reader.read(table.location(row))?.slice());
      store.unpin(pinned);
      return blocks;
    }
    return { arena, store, stage, write, filled, read };
  }

  /** A letter for each partition: in memory, on disk, or absent. */
  const places = (stage) =>
    Array.from({ length: stage.numPartitions }, (_, partition) => {
      const output = stage.get(partition);
      return !output ? "-" : output.diskBytes > 0 ? "d" : "m";
    }).join("");

  test("gives back each bucket's blocks in map order, wherever they lie, and then frees everything", () => {
    const blocks = fc.array(fc.tuple(fc.nat(3), fc.integer({ min: 1, max: 900 })), { maxLength: 6 });
    fc.assert(
      fc.property(fc.array(fc.array(blocks, { maxLength: 4 }), { maxLength: 4 }), (shuffles) => {
        const { arena, store, stage, write, read } = setUp();
        let seed = 0;
        const written = shuffles.map((sizes) => {
          const maps = sizes.map((map) => map.map(([bucket, length]) => [bucket, blockOf(length, seed++)]));
          const output = stage("shuffle", maps.length);
          for (let map = maps.length - 1; map >= 0; map--) write(output, map, maps[map]);
          return { output, all: maps.flat() };
        });
        for (const { output, all } of written) {
          for (let bucket = 0; bucket < 4; bucket++) {
            expect(read(output, bucket)).toEqual(all.filter(([b]) => b === bucket).map(([, block]) => block));
          }
          store.release(output.id);
        }
        expect([arena.usedBytes, scratchFiles()]).toEqual([0, []]);
      }),
      { seed: 2, numRuns: 40 },
    );
  });

  test.each([
    ["memory", "mmmm--"],
    ["both", "mmmmdd"],
    ["disk", "dddddd"],
  ])("a %s RDD never evicts its own partitions", (kind, expected) => {
    expect(places(setUp().filled(kind, 6))).toBe(expected);
  });

  test.each([
    ["memory", "memory", "--mm", "mm"],
    ["both", "memory", "ddmm", "mm"],
    ["shuffle", "memory", "ddmm", "mm"],
    ["shuffle", "shuffle", "ddmm", "mm"],
    ["memory", "shuffle", "mmmm", "dd"],
  ])("%s output that fills the arena, then %s output: %s, %s", (first, second, firstPlaces, secondPlaces) => {
    const { filled } = setUp();
    expect([filled(first, 4), filled(second, 2)].map(places)).toEqual([firstPlaces, secondPlaces]);
  });

  test("evicts the least recently used RDD, but not what is being read or is about to be", () => {
    const { store, filled, read } = setUp();
    const [older, newer] = [filled("memory", 2), filled("memory", 2)];
    read(older, 0);
    const third = filled("memory", 1);
    expect([older, newer, third].map(places)).toEqual(["mm", "-m", "m"]);
    store.claim(newer, 1);
    store.locate(older, 0, []);
    expect([older, newer, third, filled("memory", 3)].map(places)).toEqual(["m-", "-m", "-", "mm-"]);
  });

  test("keeps a memory-only partition that does not fit just until it has been read", () => {
    const { store, stage, write, read } = setUp();
    const output = stage("memory", 1);
    store.claim(output, 0);
    write(output, 0, [[0, blockOf(5000, 1)]]);
    expect(read(output, 0)).toEqual([blockOf(5000, 1)]);
    store.unclaim(output, 0);
    expect([places(output), scratchFiles()]).toEqual(["-", []]);
  });

  test("frees a released output only when its last reader has finished", () => {
    const { arena, store, filled } = setUp();
    const output = filled("memory", 1);
    const pinned = [];
    store.locate(output, 0, pinned);
    store.release(output.id);
    expect(arena.usedBytes).toBe(1024);
    store.unpin(pinned);
    expect(arena.usedBytes).toBe(0);
  });

  test("tells whether a replacement equals what was lost, though one lay on disk and the other in memory", () => {
    const { store, filled, write } = setUp();
    const output = filled("both", 2);
    store.release(filled("memory", 4).id);
    expect(places(output)).toBe("dd");
    for (const lost of output.all()) store.markLost(lost);
    expect([write(output, 0), write(output, 1, [[0, blockOf(1024, 99)]])]).toEqual([true, false]);
  });
});

describe("scratch files", () => {
  test.each([
    ["deleted", (path) => fs.rmSync(path)],
    ["cut short", (path) => fs.truncateSync(path, 150)],
    ["changed", (path) => fs.writeFileSync(path, fs.readFileSync(path).fill(0, 150, 151))],
  ])("a spill file that was %s is never read as data", (_, damage) => {
    const file = new SpillFiles(scratch, "1.").create();
    expect([file.append(blockOf(100, 1)), file.append(blockOf(100, 2))]).toEqual([0, 1]);
    expect(file.read(1)).toEqual(blockOf(100, 2));
    damage(scratch.pathOf(scratchFiles()[0]));
    expect(() => file.read(1)).toThrow(expect.objectContaining({ code: "block-damaged" }));
  });

  test("are private to the user", () => {
    new SpillFiles(scratch, "1.").create().append(blockOf(8, 0));
    const modes = [scratch.path, scratch.pathOf(scratchFiles()[0])].map((path) => fs.statSync(path).mode & 0o777);
    expect(modes).toEqual([0o700, 0o600]);
  });

  test("a sweep takes the folders of dead runs, and nothing else", () => {
    const deadPid = spawnSync(process.execPath, ["--version"]).pid;
    const live = basename(scratch.path);
    const dead = live.replace(`-${process.pid}-`, `-${deadPid}-`);
    const otherMachine = dead.replace(/^rddc-\w+/, "rddc-00000000");
    const link = dead.replace(/\w+$/, "0".repeat(16));
    for (const name of [live, dead, otherMachine, "rddc-notes"]) fs.mkdirSync(join(localDir, name));
    fs.writeFileSync(join(localDir, dead, "1.blocks"), "");
    fs.symlinkSync("rddc-notes", join(localDir, link));
    sweepScratch(localDir);
    expect(fs.readdirSync(localDir).sort()).toEqual([live, otherMachine, link, "rddc-notes"].sort());
  });
});
