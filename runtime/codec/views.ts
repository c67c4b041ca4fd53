import type { Token } from "./tokens.js";

interface View {
  readonly start: number;
  readonly end: number;
  readonly alignment: number;
  /** Where its tokens are: its segment's index, then its offset in the segment. */
  readonly at: number;
}

/**
 * Writes the bytes of typed arrays. Only the ranges in view are written, as a Buffer's pool holds other data; views
 * that overlap get one segment, so that they still share memory when they arrive.
 */
export class ViewWriter {
  private readonly buffers = new Map<ArrayBufferLike, View[]>();

  constructor(private readonly tokens: Token[]) {}

  write(value: ArrayBuffer | ArrayBufferView, alignment: number): void {
    const [buffer, start] = ArrayBuffer.isView(value) ? [value.buffer, value.byteOffset] : [value, 0];
    const view = { start, end: start + value.byteLength, alignment, at: this.tokens.length };
    this.tokens.push(0, 0, value.byteLength);
    const others = this.buffers.get(buffer);
    if (others) others.push(view);
    else this.buffers.set(buffer, [view]);
  }

  /** Appends the segments, and points each view at its own. */
  finish(): void {
    for (const [buffer, views] of this.buffers) {
      views.sort((a, b) => a.start - b.start);
      for (let first = 0; first < views.length;) {
        let { end, alignment } = views[first];
        let next = first + 1;
        for (; next < views.length && views[next].start < end; next++) {
          end = Math.max(end, views[next].end);
          alignment = Math.max(alignment, views[next].alignment);
        }
        const start = views[first].start - (views[first].start % alignment);
        for (; first < next; first++) {
          this.tokens[views[first].at] = this.tokens.length;
          this.tokens[views[first].at + 1] = views[first].start - start;
        }
        this.tokens.push(end > start ? new Uint8Array(buffer, start, end - start) : new Uint8Array());
      }
    }
  }
}
