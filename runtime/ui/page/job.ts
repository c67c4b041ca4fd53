import { formatBytes, formatCount, formatDuration, plural } from "../format.js";
import type { JobView, StageView } from "../views.js";
import { drawCaptures, drawLoops, drawSource } from "./code.js";
import { html, Region, type Child } from "./dom.js";
import { drawGraph } from "./graph.js";
import { chip, figures, hueOf, panel, skewChip, taskCount } from "./parts.js";
import { TaskTable } from "./tasks.js";
import { drawTimeline } from "./timeline.js";

/** One job, and below it the selected stage. */
export class JobPane {
  readonly #overview = new Region();
  readonly #code = new Region(html("div.columns"));
  readonly #tasks = new TaskTable();
  readonly element = html("article", this.#overview.element, this.#code.element, this.#tasks.element);
  #revealed: string | undefined;

  update(job: JobView | undefined, stage: StageView | undefined): void {
    this.#overview.update([job, stage?.id], () => job && [drawJob(job, stage), stage && drawStage(stage)]);
    // Apart from the figures, so that text can be selected while the stage runs.
    this.#code.update(
      [stage?.id, stage?.source, stage?.captures, stage?.loops],
      () => stage && [html("div.region", drawSource(stage), drawCaptures(stage)), drawLoops(stage)],
    );
    this.#tasks.update(stage);
    this.element.className = job && stage ? hueOf(job, stage) : "";
    this.#reveal(`${job?.id} ${stage?.id}`);
  }

  /** Scrolls the graph to a stage that has just been selected, if it is out of sight. */
  #reveal(selection: string): void {
    const card = this.element.querySelector<HTMLElement>('.stage[aria-current="true"]');
    const view = card?.closest(".scroll");
    if (!card || !view || selection === this.#revealed) return;
    this.#revealed = selection;
    const room = view.clientWidth - card.offsetWidth;
    const offset = card.offsetLeft - view.scrollLeft;
    if (offset < 0 || offset > room) view.scrollLeft = card.offsetLeft - room / 2;
  }
}

function drawJob(job: JobView, selected: StageView | undefined): Child {
  const { totals, stages, omittedStages } = job;
  const omitted = omittedStages > 0 ? `, and ${omittedStages.toLocaleString("en-US")} not shown` : "";
  const key = html("span.key", html("i.fused"), "fused into one loop");
  return [
    html("header.title", html("h2", job.method), html("span.note", `Job ${job.id} · ${job.site}`), chip(job.state)),
    job.error && html("pre.notice.failed", job.error),
    figures([
      ["Time", formatDuration(job.duration)],
      ["Tasks", taskCount(totals)],
      ["Failed attempts", formatCount(totals.failed)],
      ["Rows read", formatCount(totals.rowsRead)],
      ["Shuffled", formatBytes(totals.bytesShuffled)],
      ["Spilled", formatBytes(totals.bytesSpilled)],
    ]),
    panel("Stages", [key, plural(stages.length, "stage") + omitted], drawGraph(job, selected)),
    drawTimeline(job, selected),
  ];
}

function drawStage(stage: StageView): Child {
  const { totals, times, state } = stage;
  const written = { shuffle: "Shuffled", store: "Cached", result: "Result" }[stage.output];
  return [
    html(
      "header.title.of-stage",
      html("h2", stage.name ?? stage.method),
      html("span.note", `Stage ${stage.id} · ${stage.site}`),
      chip(state),
      skewChip(stage),
    ),
    state === "reused"
      ? html("p.note", "Another job made this stage's output, so this one ran none of its tasks.")
      : figures([
          ["Median task", times ? formatDuration(times.median) : "–"],
          ["Longest task", times ? formatDuration(times.longest) : "–"],
          ["Rows read", formatCount(totals.rowsRead)],
          ["Rows written", formatCount(totals.rowsWritten)],
          [written, formatBytes(totals.bytesWritten)],
          ["Spilled", formatBytes(totals.bytesSpilled)],
        ]),
  ];
}
