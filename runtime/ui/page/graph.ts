import { formatBytes, formatCount, formatDuration } from "../format.js";
import type { JobView, OperationView, StageView } from "../views.js";
import { html, set, styled, svg, type Child } from "./dom.js";
import { CARD_WIDTH, layOut } from "./layout.js";
import { addressOf, hueOf, meter, skewChip, taskCount } from "./parts.js";

/** These agree with `.stage` and `.operation` in the style sheet. */
const FRAME_HEIGHT = 94;
const OPERATION_HEIGHT = 22;
const MAX_OPERATIONS = 10;

export function drawGraph(job: JobView, selected: StageView | undefined): Child {
  const heightOf = ({ groups }: StageView): number =>
    FRAME_HEIGHT + OPERATION_HEIGHT * Math.min(MAX_OPERATIONS, groups.flat().length);
  const { width, height, corners, edges } = layOut(job.stages.map((stage) => ({ ...stage, height: heightOf(stage) })));
  const paths = job.stages.map(({ id }) => svg("path", { d: edges.get(id)! }));
  const cards = job.stages.map((stage) => {
    const { x, y } = corners.get(stage.id)!;
    const card = set(drawCard(job, stage), { href: addressOf(job.id, stage.id), "aria-current": stage === selected });
    return styled(card, { left: `${x}px`, top: `${y}px`, width: `${CARD_WIDTH}px`, height: `${heightOf(stage)}px` });
  });
  return html("div.scroll.graph", html("div", svg("svg", { width, height, "aria-hidden": true }, paths), cards));
}

function drawCard(job: JobView, stage: StageView): HTMLElement {
  const { id, state, totals, output, groups } = stage;
  const verb = { shuffle: "shuffled", store: "cached", result: "returned" }[output];
  const trouble =
    totals.failed > 0 && html(`span.chip.${state === "failed" ? "failed" : "warning"}`, `${totals.failed} failed`);
  const hasRun = stage.tasks.length > 0;
  return html(
    `a.stage.${state}.${hueOf(job, stage)}`,
    html(
      "header",
      html("b", `Stage ${id}`),
      trouble || skewChip(stage),
      html("span.note", hasRun ? formatDuration(stage.duration) : state),
    ),
    html(
      "div.operations",
      groups.map((group) => html(group.length > 1 ? "div.fused" : "div", group.map(drawOperation))),
    ),
    meter(["done", state === "reused" ? 1 : totals.succeeded / totals.planned]),
    html(
      "footer",
      html(
        "span",
        state === "reused" ? "made by another job" : `${taskCount(totals)} task${totals.planned === 1 ? "" : "s"}`,
      ),
      hasRun &&
        set(html("span", `${formatBytes(totals.bytesWritten)} ${verb}`), {
          title: `${formatCount(totals.rowsRead)} rows in, ${formatCount(totals.rowsWritten)} out`,
        }),
    ),
  );
}

function drawOperation({ method, name, site, reads }: OperationView): HTMLElement {
  const row = html(
    "div.operation",
    html("code", reads === "cache" ? "cache" : method),
    name && html("span.name", name),
    html("span.note", site.replace(/^.*(?=:)/s, "")),
  );
  return set(row, { title: `${method} at ${site}${reads ? `, read from the ${reads}` : ""}` });
}
