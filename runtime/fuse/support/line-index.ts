import { assembleScanKernel, ENDS, INPUT, LINES, MARKS, WINDOW } from "./scan-kernel.js";

export const LINE_FEED: number = 0x0a;
/** Below this, starting the kernel would cost more than it saves. */
const MIN_KERNEL_BYTES = 4096;
/** No valid UTF-8 has this byte, so it is no delimiter. */
const PADDING = 0xff;

interface Kernel {
  readonly scan: (length: number, delimiter: number, base: number, marksBefore: number) => void;
  readonly bytes: Uint8Array;
  readonly words: Int32Array;
}

/** What is used here of WebAssembly, which neither Node's types nor the language's declare. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: { scan: Kernel["scan"]; memory: { buffer: ArrayBuffer } } };
};

let kernel: Kernel | null | undefined;

function startKernel(): Kernel | null {
  try {
    const { scan, memory } = new WebAssembly.Instance(new WebAssembly.Module(assembleScanKernel())).exports;
    return { scan, bytes: new Uint8Array(memory.buffer), words: new Int32Array(memory.buffer) };
  } catch {
    // No SIMD, or too little address space for a WebAssembly memory.
    return null;
  }
}

/** Where the lines of a batch end, and where one delimiter stands in them. */
export class LineIndex {
  /** -1, then the position of each delimiter and line end. */
  marks: Int32Array = Int32Array.of(-1);
  /** For each line, which mark ends it. */
  lineEnds: Int32Array = new Int32Array(0);
  /** An ASCII byte, set before the first scan. */
  delimiter: number = LINE_FEED;
  private markCount = 0;
  private lineCount = 0;

  /** Returns the number of lines. */
  scan(bytes: Uint8Array): number {
    this.markCount = this.lineCount = 0;
    if (kernel === undefined && bytes.length >= MIN_KERNEL_BYTES) kernel = startKernel();
    for (let start = 0; start < bytes.length; start += WINDOW) {
      const window = bytes.subarray(start, start + WINDOW);
      this.marks = withRoom(this.marks, this.markCount + 1 + window.length);
      this.lineEnds = withRoom(this.lineEnds, this.lineCount + window.length);
      if (kernel) this.scanWithKernel(kernel, window, start);
      else this.scanBytewise(window, start);
    }
    return this.lineCount;
  }

  private scanWithKernel({ scan, bytes, words }: Kernel, window: Uint8Array, base: number): void {
    bytes.set(window, INPUT);
    bytes.fill(PADDING, INPUT + window.length, INPUT + window.length + 64);
    scan(window.length, this.delimiter, base, this.markCount);
    const marks = words.subarray(MARKS / 4, words[ENDS / 4] / 4);
    const lineEnds = words.subarray(LINES / 4, words[ENDS / 4 + 1] / 4);
    this.marks.set(marks, this.markCount + 1);
    this.lineEnds.set(lineEnds, this.lineCount);
    this.markCount += marks.length;
    this.lineCount += lineEnds.length;
  }

  private scanBytewise(window: Uint8Array, base: number): void {
    for (let at = 0; at < window.length; at++) {
      if (window[at] === LINE_FEED || window[at] === this.delimiter) this.marks[++this.markCount] = base + at;
      if (window[at] === LINE_FEED) this.lineEnds[this.lineCount++] = this.markCount;
    }
  }
}

export function withRoom(array: Int32Array, length: number): Int32Array {
  if (length <= array.length) return array;
  const larger = new Int32Array(Math.max(length, 2 * array.length));
  larger.set(array);
  return larger;
}
