// A stream is "BZh", a digit, blocks, and an end mark with a checksum. Blocks are not aligned to bytes. Each holds its
// bytes with short runs collapsed, block-sorted (Burrows-Wheeler), moved to front, and Huffman-coded in groups.

/** The marks are 48 bits long, given here in halves. */
export const BLOCK_MARK: readonly [number, number] = [0x314159, 0x265359];
export const END_MARK: readonly [number, number] = [0x177245, 0x385090];
export const STREAM_MARK = 0x425a68;

export const MAX_BLOCK_BYTES = 900_000;
/** This many equal bytes are followed by a count of further ones. */
export const RUN_LENGTH = 4;
/** Each group of this many symbols chooses its Huffman table. */
export const GROUP_SIZE = 50;
export const MAX_TABLES = 6;
export const MAX_CODE_LENGTH = 20;

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte << 24;
  for (let bit = 0; bit < 8; bit++) crc = crc < 0 ? (crc << 1) ^ 0x04c11db7 : crc << 1;
  return crc;
});

/** CRC-32 with the high bit first, unlike zlib's. `previous` is that of the bytes before. */
export function checksum(bytes: Uint8Array, previous: number = 0): number {
  let crc = ~previous;
  for (let at = 0; at < bytes.length; at++) crc = (crc << 8) ^ CRC_TABLE[(crc >>> 24) ^ bytes[at]];
  return ~crc;
}

export function combineChecksums(stream: number, block: number): number {
  return ((stream << 1) | (stream >>> 31)) ^ block;
}

/** Moves the item at `index` to the front, and returns it. */
export function moveToFront(items: Uint8Array, index: number): number {
  const item = items[index];
  for (let at = index; at > 0; at--) items[at] = items[at - 1];
  items[0] = item;
  return item;
}
