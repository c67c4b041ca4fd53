// Where the page's data comes from: the report that it is part of, or the server that it came from.
import type { JobView, Overview, PackedReport, Report } from "../views.js";

export interface Feed {
  readonly isLive: boolean;
  overview(): Promise<Overview>;
  /** Undefined if it has been forgotten. */
  job(id: number): Promise<JobView | undefined>;
}

export function openFeed(): Feed {
  const embedded = document.getElementById("report");
  return embedded ? reportFeed(JSON.parse(embedded.textContent) as PackedReport) : serverFeed();
}

function reportFeed({ json, texts }: PackedReport): Feed {
  const { overview, jobs } = JSON.parse(json, (_, value: { $text?: number } | null) =>
    value?.$text === undefined ? value : texts[value.$text],
  ) as Report;
  return { isLive: false, overview: async () => overview, job: async (id) => jobs.find((job) => job.id === id) };
}

function serverFeed(): Feed {
  let last: JobView | undefined;
  let epoch: number | undefined;
  return {
    isLive: true,
    async overview() {
      const overview = (await (await fetch("overview")).json()) as Overview;
      // Another run of the program has taken the port.
      if (overview.epoch !== epoch) last = undefined;
      epoch = overview.epoch;
      return overview;
    },
    async job(id) {
      if (last?.id === id && last.state !== "running") return last;
      const response = await fetch(`jobs/${id}`);
      return (last = response.ok ? ((await response.json()) as JobView) : undefined);
    },
  };
}
