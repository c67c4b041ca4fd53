import { crc32 } from "node:zlib";
import type { SpillFile } from "../task/types.js";
import { damagedFileError, readRange, writeRange, type FileRange } from "./block-file.js";
import type { ScratchFolder } from "./scratch.js";

/** The spill files of one attempt at a task. */
export class SpillFiles {
  private readonly scratch: ScratchFolder;
  private readonly prefix: string;
  private readonly onDisk = new Set<string>();
  private created = 0;

  /** No other attempt that shares the folder may have the same `prefix`. */
  constructor(scratch: ScratchFolder, prefix: string) {
    this.scratch = scratch;
    this.prefix = prefix;
  }

  create(): SpillFile {
    const name = `${this.prefix}${this.created++}.spill`;
    const path = this.scratch.pathOf(name);
    const ranges: FileRange[] = [];
    let offset = 0;
    return {
      append: (block) => {
        this.onDisk.add(name);
        writeRange(this.scratch, name, offset, block);
        ranges.push({ offset, length: block.length, checksum: crc32(block) });
        offset += block.length;
        return ranges.length - 1;
      },
      read: (blockNumber) => {
        const block = readRange(path, ranges[blockNumber]);
        if (block === undefined) throw damagedFileError(path);
        return block;
      },
      delete: () => this.delete(name),
    };
  }

  deleteAll(): void {
    for (const name of this.onDisk) this.delete(name);
  }

  private delete(name: string): void {
    if (this.onDisk.delete(name)) this.scratch.delete(name);
  }
}
