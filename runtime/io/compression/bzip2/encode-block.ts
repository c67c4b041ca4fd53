import type { BitWriter } from "./bits.js";
import { GROUP_SIZE, MAX_TABLES, moveToFront } from "./format.js";
import { codeLengths, codesOf } from "./huffman.js";

const REFINEMENTS = 4;

/** Writes what follows a block's mark and checksum. Runs in `block` are already collapsed. */
export function encodeBlock(block: Uint8Array, bits: BitWriter): void {
  const rotations = sortRotations(block);
  const isUsed = new Uint8Array(256);
  for (let at = 0; at < block.length; at++) isUsed[block[at]] = 1;
  const alphabet = isUsed.map((_, byte) => byte).filter((byte) => isUsed[byte]);
  const symbols = toSymbols(block, rotations, alphabet);
  const { tables, selectors } = chooseTables(symbols, alphabet.length + 2);

  bits.write(1, 0);
  bits.write(24, rotations.indexOf(0));
  const rows = Array.from({ length: 16 }, (_, row) => isUsed.subarray(16 * row, 16 * row + 16));
  for (const row of rows) bits.write(1, Number(row.includes(1)));
  for (const row of rows) if (row.includes(1)) for (const flag of row) bits.write(1, flag);
  bits.write(3, tables.length);
  bits.write(15, selectors.length);
  const recent = Uint8Array.from(tables.keys());
  for (const selector of selectors) {
    const index = recent.indexOf(selector);
    moveToFront(recent, index);
    bits.write(index + 1, (2 << index) - 2);
  }
  for (const lengths of tables) writeTable(lengths, bits);
  const codes = tables.map(codesOf);
  for (let at = 0; at < symbols.length; at++) {
    const table = selectors[Math.floor(at / GROUP_SIZE)];
    bits.write(tables[table][symbols[at]], codes[table][symbols[at]]);
  }
}

/** The starts of the block's rotations, in sorted order. Each round sorts by a prefix twice as long as the last. */
function sortRotations(block: Uint8Array): Int32Array {
  const { length } = block;
  const order = new Int32Array(length).map((_, at) => at);
  const starts = new Int32Array(Math.max(length, 256) + 1);
  let ranks = Int32Array.from(block);
  let spare = new Int32Array(length);
  for (let known = 0; known < length; known = 2 * known || 1) {
    // `order` is sorted by `known` bytes. Stepping back that far gives an order by the second half of the new prefix.
    for (let at = 0; at < length; at++) spare[at] = order[at] - known + (order[at] < known ? length : 0);
    starts.fill(0);
    for (let at = 0; at < length; at++) starts[ranks[at] + 1]++;
    for (let rank = 1; rank < starts.length; rank++) starts[rank] += starts[rank - 1];
    for (let at = 0; at < length; at++) order[starts[ranks[spare[at]]]++] = spare[at];

    let rank = -1;
    for (let at = 0, lastFirst = -1, lastSecond = -1; at < length; at++) {
      const start = order[at];
      const first = ranks[start];
      const second = ranks[start + known - (start + known < length ? 0 : length)];
      if (first !== lastFirst || second !== lastSecond) rank++;
      spare[start] = rank;
      lastFirst = first;
      lastSecond = second;
    }
    if (rank === length - 1) break;
    [ranks, spare] = [spare, ranks];
  }
  return order;
}

/** The last byte of each rotation, as its place in a move-to-front list; a run of zeros as digits worth 1 and 2. */
function toSymbols(block: Uint8Array, rotations: Int32Array, alphabet: Uint8Array): Uint16Array {
  const recent = alphabet.slice();
  const symbols = new Uint16Array(block.length + 1);
  let count = 0;
  let run = 0;
  const endRun = (): void => {
    for (; run > 0; run = (run - 1) >> 1) symbols[count++] = (run - 1) & 1;
  };
  for (let at = 0; at < rotations.length; at++) {
    const byte = block[(rotations[at] || block.length) - 1];
    let index = 0;
    while (recent[index] !== byte) index++;
    if (index === 0) {
      run++;
      continue;
    }
    endRun();
    moveToFront(recent, index);
    symbols[count++] = index + 1;
  }
  endRun();
  symbols[count++] = alphabet.length + 1;
  return symbols.subarray(0, count);
}

/** Like k-means: each table is fitted to its groups, then each group takes the table that codes it shortest. */
function chooseTables(symbols: Uint16Array, symbolCount: number): { tables: Uint8Array[]; selectors: Uint8Array } {
  const groups = Array.from({ length: Math.ceil(symbols.length / GROUP_SIZE) }, (_, group) =>
    symbols.subarray(group * GROUP_SIZE, (group + 1) * GROUP_SIZE),
  );
  const tableCount = Math.min(MAX_TABLES, 2 + Math.floor(groups.length / 16));
  const selectors = Uint8Array.from(groups, (_, group) => (group * tableCount) / groups.length);
  let tables: Uint8Array[] = [];
  for (let round = 0; round < REFINEMENTS; round++) {
    const counts = Array.from({ length: tableCount }, () => new Int32Array(symbolCount));
    for (let at = 0; at < symbols.length; at++) counts[selectors[Math.floor(at / GROUP_SIZE)]][symbols[at]]++;
    tables = counts.map(codeLengths);
    groups.forEach((group, index) => (selectors[index] = cheapestTable(tables, group)));
  }
  return { tables, selectors };
}

function cheapestTable(tables: readonly Uint8Array[], group: Uint16Array): number {
  const costs = tables.map((lengths) => {
    let cost = 0;
    for (let at = 0; at < group.length; at++) cost += lengths[group[at]];
    return cost;
  });
  return costs.indexOf(Math.min(...costs));
}

/** Each length is written as steps from the one before. */
function writeTable(lengths: Uint8Array, bits: BitWriter): void {
  let current = lengths[0];
  bits.write(5, current);
  for (const length of lengths) {
    for (; current < length; current++) bits.write(2, 0b10);
    for (; current > length; current--) bits.write(2, 0b11);
    bits.write(1, 0);
  }
}
