import { crc32 } from "node:zlib";
import { ByteBuilder } from "../byte-builder.js";
import { compressAll } from "../compression/index.js";
import type { RecordWriter, WriterContext } from "../format.js";
import type { SaveSpec } from "../specs.js";
import { addToChecksum, encodeFrameHead, encodeHeader, FRAME_HEAD_BYTES } from "./layout.js";

const FRAME_BYTES = 256 * 2 ** 10;

export function objectWriter(spec: SaveSpec, { sink, compression, resources }: WriterContext): RecordWriter {
  const header = encodeHeader(spec.compression);
  sink(header);
  let position = header.length;
  const values = new ByteBuilder();
  let count = 0;
  let checksum = 0;

  function writeFrame(): void {
    const payload = compression && count > 0 ? compressAll(compression, values.drain()) : values.drain();
    const head = { length: payload.length, count, checksum: crc32(payload) };
    checksum = addToChecksum(checksum, head);
    sink(encodeFrameHead(head, header, position));
    sink(payload);
    position += FRAME_HEAD_BYTES + payload.length;
    count = 0;
  }

  return {
    write(value) {
      const packed = resources.codec.pack(value, "element");
      values.int32(packed.length);
      values.bytes(packed);
      count++;
      if (values.length >= FRAME_BYTES) writeFrame();
    },
    finish() {
      if (count > 0) writeFrame();
      writeFrame();
      return { checksum };
    },
  };
}
