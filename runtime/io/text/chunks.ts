// Cuts text into chunks of whole records. On clean input, every pass over the bytes is a native one.
import { isUtf8 } from "node:buffer";
import { RddcError } from "../../errors.js";
import type { TaskResources } from "../../task/types.js";
import { CR, endOfLastLine, LF } from "./line-ends.js";
import type { Section } from "./text-file.js";

/** Small enough to stay in the processor's cache between the passes. */
const CHUNK_BYTES = 256 * 2 ** 10;
export const MAX_LINE_BYTES = 256 * 2 ** 20;

export interface Chunk {
  /** Valid UTF-8 that ends with a line end. The reader may change it, until it asks for the next chunk. */
  readonly bytes: Buffer;
  /** Where it starts in the section. */
  readonly offset: number;
}

/** Where the last whole record in `bytes` ends, or 0. `offset` is where they start in the section. */
export type FindEnd = (bytes: Buffer, offset: number) => number;

export function* readChunks(
  section: Section,
  resources: Pick<TaskResources, "warn">,
  findEnd: FindEnd = endOfLastLine,
): Generator<Chunk> {
  const source = section.open();
  // One byte is kept spare, to end a last line that has no line end.
  let buffer = Buffer.allocUnsafeSlow(CHUNK_BYTES + 1);
  let filled = 0;
  let offset = 0;
  let hasWarned = false;
  const checked = (bytes: Buffer): Chunk => {
    if (isUtf8(bytes)) return { bytes, offset };
    if (!hasWarned) warnOfInvalidText(section.path, resources);
    hasWarned = true;
    return { bytes: Buffer.from(bytes.toString()), offset };
  };

  for (;;) {
    const capacity = buffer.length - 1;
    filled += source(buffer.subarray(filled, capacity));
    if (filled < capacity) break;
    const end = findEnd(buffer.subarray(0, filled), offset);
    if (end > 0) {
      yield checked(buffer.subarray(0, end));
      buffer.copyWithin(0, end, filled);
      filled -= end;
      offset += end;
    } else {
      if (capacity >= MAX_LINE_BYTES) throw lineTooLong(section, offset);
      const larger = Buffer.allocUnsafeSlow(2 * capacity + 1);
      buffer.copy(larger);
      buffer = larger;
    }
  }
  if (filled === 0) return;
  if (buffer[filled - 1] !== LF && buffer[filled - 1] !== CR) buffer[filled++] = LF;
  yield checked(buffer.subarray(0, filled));
}

export function warnOfInvalidText(path: string, resources: Pick<TaskResources, "warn">): void {
  resources.warn({
    code: "invalid-utf8",
    message: `${path} is not valid UTF-8, so some characters were read as U+FFFD. If it is in another encoding, set the encoding option, such as encoding: "windows-1252".`,
  });
}

function lineTooLong(section: Section, offset: number): RddcError {
  return new RddcError(
    "line-too-long",
    `${section.path}, line ${section.lineAt(offset)}: the line is longer than ${MAX_LINE_BYTES / 2 ** 20} MB. Check that the file is text; binaryFiles reads one that is not.`,
  );
}
