// Small pieces that several parts of the page use.
import type { JobView, StageView, State, Totals } from "../views.js";
import { html, styled, type Child } from "./dom.js";

const HUES = 7;
/** Below this, a slow task is the start of a worker rather than skew. */
const NOTICEABLE_MS = 200;
const SKEW_RATIO = 3;
const FEWEST_TASKS = 4;
/** Of the stage's time. A shorter task does not hold the stage up. */
const LEAST_SHARE = 0.25;

export function panel(title: string, note: Child, ...content: Child[]): HTMLElement {
  return html("section.panel", html("header", html("h3", title), html("div.note", note)), content);
}

export function chip(state: State): HTMLElement {
  return html(`span.chip.${state}`, state);
}

export function figures(items: readonly (readonly [label: string, value: string])[]): HTMLElement {
  return html(
    "dl.figures",
    items.map(([label, value]) => html("div", html("dt", label), html("dd", value))),
  );
}

/** A bar of parts, each a class and a share of the whole. */
export function meter(...parts: (readonly [name: string, share: number])[]): HTMLElement {
  const width = (share: number): string => `${100 * Math.min(1, share || 0)}%`;
  return html(
    "div.meter",
    parts.map(([name, share]) => styled(html(`i.${name}`), { width: width(share) })),
  );
}

export function taskCount({ succeeded, planned }: Totals): string {
  const text = (count: number): string => count.toLocaleString("en-US");
  return succeeded === planned ? text(planned) : `${text(succeeded)}/${text(planned)}`;
}

/** The class that gives a stage its colour, in the graph and the timeline alike. */
export function hueOf(job: JobView, stage: StageView): string {
  return `hue-${job.stages.indexOf(stage) % HUES}`;
}

export function addressOf(jobId: number, stageId?: number): string {
  return `#job=${jobId}${stageId === undefined ? "" : `&stage=${stageId}`}`;
}

export function skewChip({ times, totals, duration }: StageView): Child {
  if (!times || totals.succeeded < FEWEST_TASKS) return false;
  if (times.longest < Math.max(NOTICEABLE_MS, SKEW_RATIO * times.median, LEAST_SHARE * duration)) return false;
  const element = html("span.chip.warning", `skew ${Math.round(times.longest / times.median)}×`);
  element.title = "The longest task's time over the median";
  return element;
}
