const WORD = 8;
const MAX_DEPTH = 6;
const SAMPLES = 4;

/** Roughly what a value takes on the heap, in bounded time: a large collection is judged by a few of its items. */
export function estimateSize(value: unknown, depth: number = 0): number {
  if (typeof value === "string") return 3 * WORD + 1.25 * value.length;
  if (typeof value !== "object" || value === null) return typeof value === "number" ? 1.5 * WORD : WORD;
  if (ArrayBuffer.isView(value) || value instanceof ArrayBuffer) return 24 * WORD + value.byteLength;
  if (depth === MAX_DEPTH) return 8 * WORD;
  if (Array.isArray(value)) return 6 * WORD + value.length * averageSize(value, depth);
  if (value instanceof Set || value instanceof Map)
    return 20 * WORD + value.size * (4 * WORD + averageSize(value, depth));
  const fields = Object.values(value);
  if (fields.length > 8 * SAMPLES) return fields.length * (6 * WORD + averageSize(fields, depth));
  return fields.reduce<number>((sum, field) => sum + estimateSize(field, depth + 1), 4 * WORD);
}

function averageSize(items: Iterable<unknown>, depth: number): number {
  let total = 0;
  let count = 0;
  for (const item of items) {
    total += estimateSize(item, depth + 1);
    if (++count === SAMPLES) break;
  }
  return total / Math.max(1, count);
}
