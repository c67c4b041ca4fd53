import { crc32 } from "node:zlib";

const VERSION = 20;
const NAMES_IN_UTF8 = 0x800;
const FIRST_OF_JANUARY_1980 = 0x21;

/** An archive without compression or dates, so that the same files give the same bytes. A jar is one too. */
export function zip(files: ReadonlyMap<string, Uint8Array>): Buffer {
  const entries: Uint8Array[] = [];
  const directory: Uint8Array[] = [];
  let offset = 0;
  for (const [path, content] of files) {
    const name = Buffer.from(path);
    const description = Buffer.concat([
      shorts(VERSION, NAMES_IN_UTF8, 0, 0, FIRST_OF_JANUARY_1980),
      words(crc32(content), content.length, content.length),
      shorts(name.length, 0),
    ]);
    entries.push(words(0x04034b50), description, name, content);
    directory.push(words(0x02014b50), shorts(VERSION), description, shorts(0, 0, 0), words(0, offset), name);
    offset += 4 + description.length + name.length + content.length;
  }
  const index = Buffer.concat(directory);
  const end = [words(0x06054b50), shorts(0, 0, files.size, files.size), words(index.length, offset), shorts(0)];
  return Buffer.concat([...entries, index, ...end]);
}

function shorts(...values: number[]): Buffer {
  return littleEndian(values, 2);
}

function words(...values: number[]): Buffer {
  return littleEndian(values, 4);
}

function littleEndian(values: readonly number[], width: number): Buffer {
  const bytes = Buffer.alloc(values.length * width);
  values.forEach((value, at) => bytes.writeUIntLE(value, at * width, width));
  return bytes;
}
