// The page's entry. The address holds what is selected; with nothing there, the page picks what matters most.
import type { JobView, Overview, State } from "../views.js";
import { html, Region, type Child } from "./dom.js";
import { openFeed } from "./feed.js";
import { JobPane } from "./job.js";
import { drawSidebar } from "./sidebar.js";

const POLL_MS = 750;

class Page {
  readonly #feed = openFeed();
  readonly #masthead = new Region(html("header.masthead"));
  readonly #sidebar = new Region(html("aside"));
  readonly #notices = new Region();
  readonly #job = new JobPane();
  #overview: Overview | undefined;
  #shown: JobView | undefined;
  #isConnected = true;
  #refreshed = Promise.resolve();

  async run(): Promise<void> {
    const main = html("main", this.#notices.element, this.#job.element);
    document.body.append(this.#masthead.element, this.#sidebar.element, main);
    addEventListener("hashchange", () => void this.#refresh());
    await this.#refresh();
    while (this.#feed.isLive) {
      await new Promise((resolve) => setTimeout(resolve, POLL_MS));
      if (!document.hidden) await this.#refresh();
    }
  }

  /** One at a time, so that a slow answer cannot replace a newer one. */
  #refresh(): Promise<void> {
    return (this.#refreshed = this.#refreshed.then(() => this.#fetch()).then(() => this.#draw()));
  }

  async #fetch(): Promise<void> {
    try {
      const { jobs } = (this.#overview = await this.#feed.overview());
      const id = selected("job") ?? (this.#feed.isLive ? jobs.at(-1) : mostTelling(jobs))?.id;
      this.#shown = id === undefined ? undefined : await this.#feed.job(id);
      this.#isConnected = true;
    } catch {
      this.#isConnected = false;
    }
  }

  #draw(): void {
    const [overview, job] = [this.#overview, this.#shown];
    if (!overview) return;
    const status = !this.#feed.isLive ? "report" : this.#isConnected ? "live" : "ended";
    document.title = `${overview.appName} · rddc`;
    this.#masthead.update([overview.epoch, status], () => drawMasthead(overview, status));
    this.#sidebar.update([overview, job?.id], () => drawSidebar(overview, job?.id));
    this.#notices.update([overview.warnings, !job, overview.jobCount], () => drawNotices(overview, job));
    const stage = job?.stages.find(({ id }) => id === selected("stage")) ?? mostTelling(job?.stages ?? []);
    this.#job.update(job, stage);
  }
}

function selected(name: string): number | undefined {
  const value = new URLSearchParams(location.hash.slice(1)).get(name);
  return value === null ? undefined : Number(value);
}

function mostTelling<T extends { state: State; duration: number }>(items: readonly T[]): T | undefined {
  const urgent = items.findLast(({ state }) => state === "failed" || state === "running");
  return urgent ?? items.toSorted((a, b) => b.duration - a.duration)[0];
}

function drawMasthead({ appName, master, epoch }: Overview, status: "report" | "live" | "ended"): Child {
  const started = new Date(epoch).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
  const label = { report: "Report", live: "Live", ended: "The program has ended" }[status];
  return [
    html("span.brand", html("span.logo", html("i"), html("i"), html("i")), "rddc"),
    html("h1", appName),
    html("span.note", `${master} · ${started}`),
    html(`span.chip.status.${status === "live" ? "running" : "reused"}`, label),
  ];
}

function drawNotices({ warnings, jobCount }: Overview, job: JobView | undefined): Child {
  const absent = jobCount === 0 ? "No job has run. Each action starts one." : "That job is no longer kept.";
  return [
    warnings.map(({ code, message }) => html("p.notice.warning", html("b", code), " ", message)),
    !job && html("p.empty", absent),
  ];
}

void new Page().run();
