// A lane for each worker, and a bar for each attempt.
import { formatCount, formatDuration, plural } from "../format.js";
import type { JobView, StageView, TaskView } from "../views.js";
import { html, set, styled, svg, type Child } from "./dom.js";
import { assignLanes } from "./lanes.js";
import { addressOf, hueOf, panel } from "./parts.js";

/** Lanes get thinner to stay within this, down to a line of text. */
const PREFERRED_HEIGHT = 320;
const LANE_HEIGHT = { least: 14, most: 26 };
const AXIS_HEIGHT = 22;
const MOST_TICKS = 8;
/** As a percentage, so that the quickest task can still be seen. */
const THINNEST_BAR = 0.12;

export function drawTimeline(job: JobView, selected: StageView | undefined): Child {
  const { workers, laneOf } = assignLanes(job.stages);
  if (workers.length === 0) return false;
  const laneHeight = Math.max(LANE_HEIGHT.least, Math.min(LANE_HEIGHT.most, PREFERRED_HEIGHT / workers.length));
  const bottom = laneHeight * workers.length;
  const percent = (duration: number): number => (100 * duration) / job.duration;

  const bar = (name: string, lane: number, start: number, duration: number, title: string): SVGElement => {
    const across = { x: `${percent(start - job.start)}%`, width: `${Math.max(THINNEST_BAR, percent(duration))}%` };
    const down = { y: lane * laneHeight + 2, height: laneHeight - 4 };
    const thin = percent(duration) < 4 * THINNEST_BAR ? " thin" : "";
    return svg("rect", { class: name + thin, ...across, ...down }, svg("title", {}, title));
  };
  const stages = job.stages.map((stage) =>
    svg(
      "a",
      { href: addressOf(job.id, stage.id), class: hueOf(job, stage), "aria-current": stage === selected, tabindex: -1 },
      stage.folded.map(({ worker, start, end, count }) =>
        bar(
          "folded",
          workers.indexOf(worker),
          start,
          end - start,
          `Stage ${stage.id}: ${plural(count, "quicker task")}`,
        ),
      ),
      stage.tasks.map((task) =>
        bar(classOf(task), laneOf.get(task)!, task.start, task.duration, describe(stage, task)),
      ),
    ),
  );
  const ticks = ticksUpTo(job.duration).map((time) => {
    const x = `${percent(time)}%`;
    const label = svg("text", { x, y: bottom + 16 }, time === 0 ? "0" : formatDuration(time));
    return [svg("line", { x1: x, x2: x, y1: 0, y2: bottom + 4 }), label];
  });

  const labels = workers.map((worker) =>
    styled(set(html("div", worker), { title: worker }), { "line-height": `${laneHeight}px` }),
  );
  const chart = svg("svg", { height: bottom + AXIS_HEIGHT, "aria-label": "Tasks over time" }, ticks, stages);
  const keys = ["failed", "retry"].map((name) => html("span.key", html(`i.${name}`), name));
  return panel("Timeline", keys, html("div.timeline", html("div.workers", labels), chart));
}

function classOf({ state, attempt }: TaskView): string {
  return state === "failed" || state === "cancelled" || attempt === 0 ? state : "retry";
}

function describe(stage: StageView, { partition, attempt, state, duration, rowsRead, error }: TaskView): string {
  const which = `Stage ${stage.id}, partition ${partition}${attempt > 0 ? `, attempt ${attempt + 1}` : ""}`;
  return `${which}\n${state}, ${formatDuration(duration)}, ${formatCount(rowsRead)} rows${error ? `\n${error}` : ""}`;
}

/** At round times. */
function ticksUpTo(duration: number): number[] {
  const unit = [3_600_000, 60_000].find((length) => duration > 4 * length) ?? 1;
  const least = duration / unit / MOST_TICKS;
  const power = 10 ** Math.floor(Math.log10(least));
  const step = unit * power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
  return Array.from({ length: Math.floor(duration / step) + 1 }, (_, index) => index * step);
}
