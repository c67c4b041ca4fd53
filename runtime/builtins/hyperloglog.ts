// HyperLogLog with the sparse form of HLL++ (Heule, Nunkesser and Hall, 2013) and Ertl's estimator (2017), which
// needs no table of biases. Merging two sketches gives exactly the sketch of all their elements.
import { fingerprint } from "./fingerprint.js";
import type { BuiltinContext } from "./types.js";

/** Plain data, so that it travels as any value does. */
export interface Sketch {
  /** Until the sketch is dense: index × 64 + rank, at the sparse precision. May repeat an index. */
  entries: number[];
  /** Once it is dense: the highest rank at each of the 2^p indexes. */
  registers: Uint8Array | undefined;
}

/** The bits of index in the dense and the sparse form. `sp` is 0 for a sketch that is dense from the start. */
export interface Precision {
  readonly p: number;
  readonly sp: number;
}

const RANKS = 64;

export function emptySketch(): Sketch {
  return { entries: [], registers: undefined };
}

export function addToSketch(_: BuiltinContext, precision: Precision): (sketch: Sketch, x: unknown) => Sketch {
  const hash = new Int32Array(2);
  return (sketch, element) => {
    fingerprint(element, hash);
    // One word gives the index and the other the rank, so a sparse entry holds all that its register needs.
    const rank = Math.clz32(hash[1]) + 1;
    if (sketch.registers) raise(sketch.registers, hash[0] >>> (32 - precision.p), rank);
    else addEntry(sketch, (hash[0] >>> (32 - sparseBits(precision))) * RANKS + rank, precision);
    return sketch;
  };
}

export function mergeSketches(_: BuiltinContext, precision: Precision): (into: Sketch, other: Sketch) => Sketch {
  return (into, other) => {
    for (const entry of other.entries) addEntry(into, entry, precision);
    if (other.registers) {
      const registers = densify(into, precision);
      other.registers.forEach((rank, index) => raise(registers, index, rank));
    }
    return into;
  };
}

export function estimateSketch(_: BuiltinContext, precision: Precision): (sketch: Sketch) => number {
  return (sketch) => {
    compact(sketch, precision);
    if (sketch.registers) return Math.round(estimateDense(sketch.registers));
    const indexes = 2 ** precision.sp;
    return Math.round(Math.abs(indexes * Math.log1p(-sketch.entries.length / indexes)));
  };
}

function sparseBits({ p, sp }: Precision): number {
  return Math.max(p, sp);
}

/** Past this many distinct entries, the dense form is about as small, and is used. */
function sparseLimit({ p, sp }: Precision): number {
  return sp === 0 ? 0 : 2 ** p / 4;
}

function addEntry(sketch: Sketch, entry: number, precision: Precision): void {
  if (sketch.registers) return raiseByEntry(sketch.registers, entry, precision);
  if (sketch.entries.push(entry) > 2 * sparseLimit(precision)) compact(sketch, precision);
}

/** Keeps the highest rank of each index, and turns dense if that leaves too many. */
function compact(sketch: Sketch, precision: Precision): void {
  const sorted = Float64Array.from(sketch.entries).sort();
  const isLastOfIndex = (entry: number, at: number): boolean =>
    Math.floor(entry / RANKS) !== Math.floor(sorted[at + 1] / RANKS);
  sketch.entries = Array.from(sorted.filter(isLastOfIndex));
  if (sketch.entries.length > sparseLimit(precision)) densify(sketch, precision);
}

function densify(sketch: Sketch, precision: Precision): Uint8Array {
  const registers = (sketch.registers ??= new Uint8Array(2 ** precision.p));
  for (const entry of sketch.entries) raiseByEntry(registers, entry, precision);
  sketch.entries = [];
  return registers;
}

function raiseByEntry(registers: Uint8Array, entry: number, precision: Precision): void {
  raise(registers, (entry / RANKS) >>> (sparseBits(precision) - precision.p), entry % RANKS);
}

function raise(registers: Uint8Array, index: number, rank: number): void {
  if (rank > registers[index]) registers[index] = rank;
}

/** Ertl's correction for full registers is left out: with 32 bits of rank it matters only past 2^(p + 30) elements. */
function estimateDense(registers: Uint8Array): number {
  const size = registers.length;
  let empty = 0;
  let harmonic = 0;
  for (const rank of registers) {
    if (rank === 0) empty++;
    else harmonic += 2 ** -rank;
  }
  return (size * size) / (2 * Math.LN2) / (harmonic + size * emptyCorrection(empty / size));
}

/** σ(x) = x + Σ 2^(k-1) x^(2^k) */
function emptyCorrection(share: number): number {
  if (share === 1) return Infinity;
  let total = share;
  for (let power = share * share, weight = 1; total + power * weight !== total; power *= power, weight *= 2) {
    total += power * weight;
  }
  return total;
}
