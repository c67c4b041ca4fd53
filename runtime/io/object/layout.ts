// An object file is a header, frames of values, and an empty frame that ends it. Numbers are big-endian.
//
//   header   "RDDCOBJ", version (1 byte), compression (1 byte)
//   frame    payload length, value count, CRC-32 of the payload, CRC-32 of the frame's head (4 bytes each), payload
//   payload  for each value, its length (4 bytes) and its packed bytes; compressed as a whole
import { crc32 } from "node:zlib";
import { ByteBuilder } from "../byte-builder.js";
import { readAt, type InputFile } from "../file-system.js";
import { damagedFile, unsupportedFile } from "../format.js";
import type { Compression } from "../specs.js";

const SIGNATURE = "RDDCOBJ";
const VERSION = 1;
const COMPRESSIONS = [undefined, "gzip", "bzip2", "snappy", "zstd"] as const;

export const HEADER_BYTES = SIGNATURE.length + 2;
export const FRAME_HEAD_BYTES = 16;

export interface FrameHead {
  readonly length: number;
  readonly count: number;
  readonly checksum: number;
}

export function encodeHeader(compression: Compression | undefined): Buffer {
  return Buffer.from([...Buffer.from(SIGNATURE), VERSION, COMPRESSIONS.indexOf(compression)]);
}

export function readHeader(file: InputFile): Compression | undefined {
  const header = readAt(file, 0, HEADER_BYTES);
  if (!SIGNATURE.startsWith(header.toString("latin1", 0, SIGNATURE.length))) {
    throw unsupportedFile(file.path, "it is not an object file. objectFile reads what rddc's saveAsObjectFile wrote");
  }
  if (header.length < HEADER_BYTES) throw damagedFile(file.path, "it ends within its header");
  const [version, compression] = header.subarray(SIGNATURE.length);
  if (version !== VERSION) {
    throw unsupportedFile(
      file.path,
      `it is in version ${version} of the format, and this rddc reads version ${VERSION}. Upgrade rddc`,
    );
  }
  if (compression >= COMPRESSIONS.length) throw damagedFile(file.path, "its header names no known compression");
  return COMPRESSIONS[compression];
}

/** The head's checksum also covers the header and the frame's position, so a frame that was moved or lost is noticed. */
export function encodeFrameHead(head: FrameHead, header: Buffer, position: number): Buffer {
  const bytes = new ByteBuilder();
  bytes.int32(head.length);
  bytes.int32(head.count);
  bytes.int32(head.checksum);
  bytes.int32(crc32(bytes.view(), crc32(String(position), crc32(header))));
  return bytes.view();
}

export function readFrameHead(file: InputFile, header: Buffer, position: number): FrameHead {
  const bytes = readAt(file, position, FRAME_HEAD_BYTES);
  if (bytes.length < FRAME_HEAD_BYTES) throw damagedFile(file.path, "it ends before its last frame");
  const head = { length: bytes.readUInt32BE(0), count: bytes.readUInt32BE(4), checksum: bytes.readUInt32BE(8) };
  if (bytes.equals(encodeFrameHead(head, header, position))) return head;
  throw damagedFile(file.path, `the frame at byte ${position} fails its checksum`);
}

/** A whole file's checksum covers those of its frames, so it is found without reading their payloads. */
export function addToChecksum(sum: number, { length, checksum }: FrameHead): number {
  return crc32(`${length} ${checksum};`, sum);
}

export function checksumOfFile(file: InputFile, header: Buffer): number {
  for (let position = HEADER_BYTES, sum = 0; ;) {
    const head = readFrameHead(file, header, position);
    sum = addToChecksum(sum, head);
    if (head.count === 0) return sum;
    position += FRAME_HEAD_BYTES + head.length;
  }
}
