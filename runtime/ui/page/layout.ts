// Places a job's stages in columns, each as far to the right as its readers allow. An edge that skips a column is
// given a lane below that column's cards, so it never runs behind one.

export interface Box {
  readonly id: number;
  readonly parents: readonly number[];
  readonly height: number;
}

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Layout {
  readonly width: number;
  readonly height: number;
  readonly corners: ReadonlyMap<number, Point>;
  /** SVG paths, by the stage that they leave. */
  readonly edges: ReadonlyMap<number, string>;
}

export const CARD_WIDTH = 236;
const COLUMN_GAP = 44;
const ROW_GAP = 14;
/** How far below a card's top its edges meet it. */
const PORT = 20;
const ARROW = "l-5 -4m5 4l-5 4";

/** `boxes` has parents first. */
export function layOut(boxes: readonly Box[]): Layout {
  const readers = new Map(boxes.map(({ id }) => [id, boxes.filter(({ parents }) => parents.includes(id))]));
  const depths = new Map<number, number>();
  for (const { id } of boxes.toReversed()) {
    depths.set(id, Math.max(-1, ...readers.get(id)!.map((reader) => depths.get(reader.id)!)) + 1);
  }
  const last = Math.max(0, ...depths.values());
  const columnOf = ({ id }: Box): number => last - depths.get(id)!;
  const leftOf = (column: number): number => column * (CARD_WIDTH + COLUMN_GAP);
  const bottoms = new Array<number>(last + 1).fill(0);
  const take = (column: number, height: number): number => (bottoms[column] += height + ROW_GAP) - height - ROW_GAP;

  // From right to left, so that each card can keep the order of its readers.
  const corners = new Map<number, Point>();
  const pull = ({ id }: Box): number => Math.min(2 ** 30, ...readers.get(id)!.map((next) => corners.get(next.id)!.y));
  for (let column = last; column >= 0; column--) {
    for (const box of boxes.filter((each) => columnOf(each) === column).sort((a, b) => pull(a) - pull(b))) {
      corners.set(box.id, { x: leftOf(column), y: take(column, box.height) });
    }
  }

  function edgesFrom(box: Box): string {
    const targets = readers.get(box.id)!;
    const end = Math.max(0, ...targets.map(columnOf));
    let { y } = corners.get(box.id)!;
    let path = "";
    y += PORT;
    for (let column = columnOf(box) + 1; column <= end; column++) {
      const [x, from] = [leftOf(column), y];
      const middle = x - COLUMN_GAP / 2;
      const curveTo = (to: number): string =>
        `M${x - COLUMN_GAP} ${from}C${middle} ${from} ${middle - 6} ${to} ${x - 8} ${to}`;
      for (const target of targets) {
        if (columnOf(target) === column) path += `${curveTo(corners.get(target.id)!.y + PORT)}h6${ARROW}`;
      }
      if (column < end) path += `${curveTo((y = take(column, 0)))}H${x + CARD_WIDTH}`;
    }
    return path;
  }

  const edges = new Map(boxes.map((box) => [box.id, edgesFrom(box)]));
  return { width: leftOf(last) + CARD_WIDTH, height: Math.max(ROW_GAP, ...bottoms) - ROW_GAP, corners, edges };
}
