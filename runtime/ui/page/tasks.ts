import { formatBytes, formatCount, formatDuration, plural } from "../format.js";
import type { StageView, TaskView } from "../views.js";
import { html, Region, set, type Child } from "./dom.js";
import { chip, meter, panel } from "./parts.js";

interface Column {
  readonly title: string;
  readonly classes: string;
  /** Ascending, so figures are negated to put the largest first. */
  rank(task: TaskView): number;
  cell(task: TaskView): Child;
}

const FIRST_ROWS = 100;
const SHOWN_FAILURES = 4;

/** A stage's attempts, in the order of the column that was last clicked. */
export class TaskTable {
  readonly #region = new Region();
  readonly element = this.#region.element;
  #stage: StageView | undefined;
  #order = 0;
  #showsAll = false;

  update(stage: StageView | undefined): void {
    if (stage?.id !== this.#stage?.id) this.#showsAll = false;
    this.#stage = stage;
    const data = [stage?.tasks, this.#order, this.#showsAll];
    this.#region.update(data, () => stage !== undefined && stage.tasks.length > 0 && this.#draw(stage));
  }

  #draw({ tasks, folded }: StageView): Child {
    const columns = columnsFor(tasks);
    const order = columns[this.#order] ?? columns[0];
    const sorted = tasks.toSorted(
      (a, b) => order.rank(a) - order.rank(b) || a.partition - b.partition || a.attempt - b.attempt,
    );
    const shown = this.#showsAll ? sorted : sorted.slice(0, FIRST_ROWS);
    const heads = columns.map((column, index) => {
      const button = this.#button(column.title, () => (this.#order = index));
      return html(`th.${column.classes}`, set(button, { "aria-pressed": column === order }));
    });
    const rows = shown.map((task) =>
      html(
        "tr",
        columns.map(({ classes, cell }) => html(`td.${classes}`, cell(task))),
      ),
    );
    const hidden = folded.reduce((sum, { count }) => sum + count, 0);
    return panel(
      "Tasks",
      [
        plural(tasks.length, "attempt") + (hidden > 0 ? `, and ${plural(hidden, "quicker one")} not kept` : ""),
        shown.length < tasks.length && this.#button("Show all", () => (this.#showsAll = true)),
      ],
      tasks
        .filter(({ error }) => error !== undefined)
        .slice(0, SHOWN_FAILURES)
        .map(drawFailure),
      html("div.scroll.tasks", html("table", html("thead", html("tr", heads)), html("tbody", rows))),
    );
  }

  #button(label: string, change: () => void): HTMLElement {
    const button = html("button", label);
    button.addEventListener("click", () => {
      change();
      this.update(this.#stage);
    });
    return button;
  }
}

function drawFailure({ partition, attempt, error }: TaskView): HTMLElement {
  const which = error?.startsWith("Partition") ? "Attempt" : `Partition ${partition}, attempt`;
  return html("p.notice.failed", html("b", `${which} ${attempt + 1}`), " ", error);
}

function columnsFor(tasks: readonly TaskView[]): Column[] {
  const longest = Math.max(...tasks.map(({ duration }) => duration));
  const accumulators = new Set(tasks.flatMap((task) => task.accumulators?.map(([name]) => name) ?? []));
  const figure = (title: string, of: (task: TaskView) => number, format: (value: number) => string): Column => ({
    title,
    classes: "number",
    rank: (task) => -of(task),
    cell: (task) => (of(task) === 0 ? html("span.note", "–") : format(of(task))),
  });
  return [
    { title: "Partition", classes: "", rank: (task) => task.partition, cell: (task) => String(task.partition) },
    {
      title: "State",
      classes: "",
      rank: ({ state, attempt }) => (state === "succeeded" ? Number(attempt === 0) : -1),
      cell: ({ state, attempt }) => [chip(state), attempt > 0 && html("span.note", ` attempt ${attempt + 1}`)],
    },
    {
      title: "Worker",
      classes: "note",
      rank: (task) => Number(task.worker.replace(/\D/g, "")),
      cell: (task) => task.worker,
    },
    {
      title: "Time",
      classes: "duration",
      rank: (task) => -task.duration,
      cell: ({ duration, state }) =>
        html(
          "div",
          html("span", formatDuration(duration)),
          meter([state === "failed" ? state : "done", duration / longest]),
        ),
    },
    figure("Rows read", (task) => task.rowsRead, formatCount),
    figure("Rows written", (task) => task.rowsWritten, formatCount),
    figure("Written", (task) => task.bytesWritten, formatBytes),
    figure("Spilled", (task) => task.bytesSpilled, formatBytes),
    ...Array.from(accumulators, accumulatorColumn),
  ];
}

/** Two accumulators may have one name. */
function accumulatorColumn(title: string): Column {
  const updates = (task: TaskView): string[] =>
    task.accumulators?.filter(([name]) => name === title).map(([, update]) => update) ?? [];
  return {
    title,
    classes: "number.accumulator",
    rank: (task) => -parseFloat(updates(task)[0]) || 0,
    cell: (task) => updates(task).join(", "),
  };
}
