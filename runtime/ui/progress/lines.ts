// Lays out the bars. On a narrow terminal the least useful columns go first.
import { clip, formatCount, formatDuration } from "../format.js";
import type { CallView } from "../views.js";

export interface Bar extends CallView {
  readonly stageId: number;
  readonly planned: number;
  readonly succeeded: number;
  readonly failed: number;
  readonly fraction: number;
  readonly rowsPerSecond: number;
  readonly timeLeft: number | undefined;
}

export interface Screen {
  readonly columns: number;
  readonly rows: number;
  readonly colour: boolean;
}

const COLOURS = { bold: 1, dim: 2, red: 31, cyan: 36 };

interface Column {
  /** Columns leave in ascending order. */
  readonly worth: number;
  /** Keeps the layout still while the figure changes. */
  readonly least?: number;
  readonly colour?: keyof typeof COLOURS;
  text(bar: Bar): string;
}

const MAX_LINES = 8;
const GAP = "  ";
const TRACK_WIDTH = { least: 10, most: 32 };

/** Takes the width that the others leave. */
const TRACK: Column = { worth: 7, least: TRACK_WIDTH.least, text: () => "" };

const COLUMNS: readonly Column[] = [
  { worth: 4, colour: "dim", text: (bar) => `Stage ${bar.stageId}` },
  { worth: 3, colour: "bold", text: (bar) => printable(bar.name ?? bar.method) },
  { worth: 0, colour: "dim", text: (bar) => printable(bar.site) },
  TRACK,
  { worth: 6, text: ({ succeeded, planned }) => `${String(succeeded).padStart(String(planned).length)}/${planned}` },
  { worth: 2, least: 12, text: (bar) => `${formatCount(bar.rowsPerSecond)} rows/s` },
  { worth: 5, least: 9, text: ({ timeLeft }) => (timeLeft === undefined ? "" : `${wholeSeconds(timeLeft)} left`) },
  { worth: 1, colour: "red", text: ({ failed }) => (failed > 0 ? `${failed} failed` : "") },
];

export function barLines(all: readonly Bar[], { columns, rows, colour }: Screen): string[] {
  const room = Math.max(1, Math.min(MAX_LINES, rows - 2));
  const bars = all.slice(0, all.length > room ? Math.max(1, room - 1) : room);
  const paint = (text: string, name?: keyof typeof COLOURS): string =>
    colour && name && text ? `\x1b[${COLOURS[name]}m${text}\x1b[0m` : text;
  const widths = fit(bars, columns - 1);
  const lines = bars.map((bar) =>
    Array.from(widths, ([column, width]) => {
      if (column !== TRACK) return paint(column.text(bar).padEnd(width), column.colour);
      const filled = Math.floor(bar.fraction * width);
      return paint("━".repeat(filled), "cyan") + paint((colour ? "─" : "·").repeat(width - filled), "dim");
    })
      .join(GAP)
      .trimEnd(),
  );
  const more = paint(clip(`and ${all.length - bars.length} more`, columns - 1), "dim");
  return bars.length < all.length && room > 1 ? [...lines, more] : lines;
}

/** For a log, where nothing can be redrawn. */
export function plainLine(bar: Bar): string {
  const cells = COLUMNS.map((column) => (column === TRACK ? `${Math.floor(100 * bar.fraction)}%` : column.text(bar)));
  return `rddc: ${cells.filter(Boolean).join(GAP)}\n`;
}

function fit(bars: readonly Bar[], available: number): Map<Column, number> {
  const widthOf = (column: Column): number =>
    Math.max(column.least ?? 0, ...bars.map((bar) => column.text(bar).length));
  const widths = new Map(COLUMNS.map((column) => [column, widthOf(column)] as const).filter(([, width]) => width > 0));
  const spare = (): number =>
    [...widths.values()].reduce((left, width) => left - width - GAP.length, available + GAP.length);
  for (const column of COLUMNS.toSorted((a, b) => a.worth - b.worth)) {
    if (spare() < 0 && column !== TRACK) widths.delete(column);
  }
  return widths.set(TRACK, Math.max(0, Math.min(TRACK_WIDTH.most, TRACK_WIDTH.least + spare())));
}

function wholeSeconds(milliseconds: number): string {
  return formatDuration(1000 * Math.max(1, Math.ceil(milliseconds / 1000)));
}

/** A name cannot move the cursor or start an escape sequence. */
function printable(text: string): string {
  return clip(text.replace(/[\p{Cc}\p{Bidi_Control}]/gu, " "), 24);
}
