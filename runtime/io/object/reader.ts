import { crc32 } from "node:zlib";
import type { ValueCodec } from "../../codec/types.js";
import type { Batch, TaskResources } from "../../task/types.js";
import { decompressAll, loadCodecsOf } from "../compression/index.js";
import { readAt, type InputFile } from "../file-system.js";
import { blamingFile, damagedFile, type RangeReader } from "../format.js";
import { checksumOfFile, encodeHeader, FRAME_HEAD_BYTES, HEADER_BYTES, readFrameHead, readHeader } from "./layout.js";

export async function objectReader(paths: readonly string[], resources: TaskResources): Promise<RangeReader> {
  const codecs = await loadCodecsOf(paths, readHeader);

  /** Hops from head to head to find the frames that start in the range. */
  function* readFrames(file: InputFile, start: number, end: number, written?: number): Generator<Batch> {
    const header = encodeHeader(readHeader(file));
    if (written !== undefined && checksumOfFile(file, header) !== written) {
      throw damagedFile(file.path, "it is not the file that was written there");
    }
    const compression = codecs.get(file.path);
    for (let position = HEADER_BYTES; position < end || end === file.size;) {
      const { length, count, checksum } = readFrameHead(file, header, position);
      const next = position + FRAME_HEAD_BYTES + length;
      if (count === 0 && next < file.size) throw damagedFile(file.path, "more follows its last frame");
      if (count === 0) return;
      if (position >= start) {
        const payload = readAt(file, position + FRAME_HEAD_BYTES, length);
        if (crc32(payload) !== checksum)
          throw damagedFile(file.path, `the frame at byte ${position} fails its checksum`);
        const packed = compression ? decompressAll(compression, payload) : payload;
        yield { kind: "values", values: unpackValues(packed, count, resources.codec) };
      }
      position = next;
    }
  }
  return (file, start, end, written) => blamingFile(file.path, readFrames(file, start, end, written));
}

function unpackValues(bytes: Buffer, count: number, codec: ValueCodec): unknown[] {
  const values: unknown[] = [];
  for (let at = 0; values.length < count;) {
    const start = at + 4;
    at = start + bytes.readUInt32BE(at);
    values.push(codec.unpack(bytes, start, at));
  }
  return values;
}
