// Shares stderr between the bars and whatever the program prints. The bars hang below the cursor, which stays where
// the program left it: so a half-written line is continued in place, and erasing the bars never takes other text.
import { fstatSync } from "node:fs";
import { onProcessEnd } from "../../storage/process-end.js";
import { barLines, plainLine, type Bar } from "./lines.js";

const SAVE_CURSOR = "\x1b7";
const RESTORE_CURSOR = "\x1b8";
/** Down a row, scrolling if need be. Unlike a line feed, it keeps the column. */
const INDEX = "\x1bD";
const NEXT_ROW = "\x1b[B\r";
const ERASE_LINE = "\x1b[K";
const ERASE_BELOW = "\x1b[J";
const WRAP = { off: "\x1b[?7l", on: "\x1b[?7h" };

/** A job that is over sooner shows nothing. */
const FIRST_DRAW_MS = 250;
const REDRAW_MS = 100;
const LOG_EVERY_MS = 5000;

export type BarSource = () => readonly Bar[];

/** A process has one stderr, however many contexts it has. */
let shared: Terminal | undefined;

export class Terminal {
  readonly #redraws = process.stderr.isTTY === true && process.env.TERM !== "dumb";
  readonly #write = process.stderr.write.bind(process.stderr);
  readonly #busy = new Set<BarSource>();
  readonly #unwatch: (() => void)[] = [];
  #users = 0;
  #timer: NodeJS.Timeout | undefined;
  /** Set from the first draw until no job runs. */
  #withdrawCleanup: (() => void) | undefined;
  #isDrawn = false;
  #isMidLine = false;

  /** Each call is matched by one of `release`. */
  static acquire(): Terminal {
    shared ??= new Terminal();
    shared.#users++;
    return shared;
  }

  private constructor() {
    this.#watch(process.stderr);
    if (!goesElsewhere(process.stdout)) this.#watch(process.stdout);
  }

  release(): void {
    if (--this.#users > 0) return;
    for (const unwatch of this.#unwatch) unwatch();
    shared = undefined;
  }

  show(source: BarSource): void {
    this.#busy.add(source);
    if (!this.#timer) this.#drawIn(FIRST_DRAW_MS);
  }

  hide(source: BarSource): void {
    this.#busy.delete(source);
    if (this.#busy.size > 0) return;
    clearTimeout(this.#timer);
    this.#erase();
    this.#withdrawCleanup?.();
    this.#timer = this.#withdrawCleanup = undefined;
  }

  #drawIn(delay: number): void {
    this.#timer = setTimeout(() => {
      const bars = [...this.#busy].flatMap((source) => source());
      const canLog = !this.#redraws && !this.#isMidLine && bars.length > 0;
      if (this.#redraws) this.#draw(bars);
      if (canLog) this.#print(bars.map(plainLine).join(""));
      this.#drawIn(canLog ? LOG_EVERY_MS : REDRAW_MS);
    }, delay).unref();
  }

  #draw(bars: readonly Bar[]): void {
    if (bars.length === 0) return this.#erase();
    const { columns, rows } = process.stderr;
    const lines = barLines(bars, { columns: columns || 80, rows: rows || 24, colour: !process.env.NO_COLOR });
    const makeRoom = `${INDEX.repeat(lines.length)}\x1b[${lines.length}A`;
    // With wrapping off, a name in wide characters is cut short instead of taking a second row.
    const drawn = lines.map((line) => NEXT_ROW + ERASE_LINE + line).join("");
    this.#print(makeRoom + SAVE_CURSOR + WRAP.off + drawn + ERASE_BELOW + WRAP.on + RESTORE_CURSOR);
    this.#isDrawn = true;
    this.#withdrawCleanup ??= onProcessEnd(() => this.#erase());
  }

  #erase(): void {
    if (this.#isDrawn) this.#print(SAVE_CURSOR + NEXT_ROW + ERASE_BELOW + RESTORE_CURSOR);
    this.#isDrawn = false;
  }

  /** A reader that has gone is no reason to end the job. */
  #print(text: string): void {
    this.#write(text, (error) => {
      if (error && process.stderr.listenerCount("error") === 0) process.stderr.once("error", () => {});
    });
  }

  /** Tasks' logs pass through the driver's streams too. */
  #watch(stream: NodeJS.WriteStream): void {
    const { write } = stream;
    const watching = (chunk: string | Uint8Array, ...rest: unknown[]): boolean => {
      this.#erase();
      const accepted = Reflect.apply(write, stream, [chunk, ...rest]) as boolean;
      if (chunk.length > 0) this.#isMidLine = chunk.at(-1) !== (typeof chunk === "string" ? "\n" : 0x0a);
      return accepted;
    };
    stream.write = watching;
    // If something has wrapped it since, it stays, and only passes writes on.
    this.#unwatch.push(() => void (stream.write === watching && (stream.write = write)));
  }
}

/** Output to a file cannot meet the bars, but output to a pipe may come back through `tee`. */
function goesElsewhere({ fd }: { fd?: number }): boolean {
  return fd !== undefined && process.stderr.isTTY && fstatSync(fd).isFile();
}
