import { closeSync, openSync, writeFileSync } from "node:fs";
import { join, parse } from "node:path";
import { pathToFileURL } from "node:url";
import { BENCH, DATA } from "./places.js";
import { makeOnce } from "./tools.js";

/** The path of a file such as "orders.tbl", which the default export of datasets/orders.js writes when it is missing. */
export function dataset(name, scale) {
  return makeOnce(join(DATA, `scale-${scale}`, name), async (path) => {
    const { default: write } = await import(pathToFileURL(join(BENCH, "datasets", `${parse(name).name}.js`)));
    await write(path, scale);
  });
}

export function writeLines(path, count, lineAt) {
  const file = openSync(path, "w");
  let chunk = "";
  for (let index = 0; index < Math.round(count); index++) {
    chunk += `${lineAt(index)}\n`;
    if (chunk.length < 1 << 16) continue;
    writeFileSync(file, chunk);
    chunk = "";
  }
  writeFileSync(file, chunk);
  closeSync(file);
}

/** Maps the 32-bit integers one to one, in no visible order. */
export function permute(integer) {
  const mixed = Math.imul(integer ^ (integer >>> 16), 0x7feb352d);
  const again = Math.imul(mixed ^ (mixed >>> 15), 0x846ca68b);
  return (again ^ (again >>> 16)) >>> 0;
}

/** Seeded, so that every machine measures the same data. */
export class Random {
  constructor(seed) {
    this.state = permute(seed) | 0;
  }

  uniform() {
    this.state = (this.state + 0x9e3779b9) | 0;
    return permute(this.state) / 2 ** 32;
  }

  below(limit) {
    return Math.floor(this.uniform() * limit);
  }

  /** Near enough to a standard normal. */
  normal() {
    return 2 * (this.uniform() + this.uniform() + this.uniform()) - 3;
  }

  pick(items) {
    return items[this.below(items.length)];
  }

  /** Something that could be a name. */
  word(syllables) {
    let word = "";
    for (let i = 0; i < syllables; i++) word += this.pick("bdfghklmnprstvz") + this.pick("aeiou");
    return word;
  }
}
