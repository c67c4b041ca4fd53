import { formatBytes, formatDuration } from "../format.js";
import type { CacheView, JobSummary, Overview } from "../views.js";
import { html, set, type Child } from "./dom.js";
import { addressOf, meter } from "./parts.js";

export function drawSidebar({ jobs, jobCount, caches, memoryBytes }: Overview, selectedId: number | undefined): Child {
  const kept = jobs.length < jobCount ? `latest ${jobs.length} of ` : "";
  const cached = caches.reduce((sum, cache) => sum + cache.memoryBytes, 0);
  return [
    html("h2", "Jobs", html("span", kept + jobCount.toLocaleString("en-US"))),
    html(
      "nav.jobs.scroll",
      jobs.toReversed().map((job) => drawJob(job, job.id === selectedId)),
    ),
    caches.length > 0 && [
      html("h2", "Cached RDDs", html("span", `${formatBytes(cached)} of ${formatBytes(memoryBytes)}`)),
      html("ul.caches.scroll", caches.map(drawCache)),
    ],
  ];
}

function drawJob({ id, method, site, state, duration, totals }: JobSummary, isSelected: boolean): HTMLElement {
  const link = html(
    "a",
    set(html(`i.dot.${state}`), { role: "img", "aria-label": state }),
    html("b", method),
    html("span.time", formatDuration(duration)),
    html("span.note", `Job ${id} · ${site}`),
    state === "running" && meter(["done", totals.succeeded / totals.planned]),
  );
  return set(link, { href: addressOf(id), "aria-current": isSelected });
}

function drawCache(cache: CacheView): HTMLElement {
  const { name, method, site, level, stored, partitions, memoryBytes, diskBytes, peakBytes } = cache;
  const bytes = memoryBytes + diskBytes;
  const share = (part: number): number => (part / bytes) * (stored / partitions);
  const places = [
    memoryBytes > 0 && `${formatBytes(memoryBytes)} in memory`,
    diskBytes > 0 && `${formatBytes(diskBytes)} on disk`,
    bytes === 0 && `released; held ${formatBytes(peakBytes)}`,
  ];
  return html(
    "li",
    html("div.row", html("b", name ?? method), html("span.note", `${stored}/${partitions} partitions`)),
    meter(["done", share(memoryBytes)], ["disk", share(diskBytes)]),
    html("div", places.filter(Boolean).join(", ")),
    html("div.note", `${level} · ${site}`),
  );
}
