// Progress, the live UI and reports, from a compiled program that has no node_modules.
import xterm from "@xterm/headless";
import { build } from "esbuild";
import { once } from "node:events";
import { existsSync, readFileSync, rmSync } from "node:fs";
import { Agent, request } from "node:http";
import { createServer, type AddressInfo } from "node:net";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import type { Report } from "../../runtime/ui/views.js";
import { makeFolder, outputOf, rddc, REPOSITORY, start, writeFiles } from "../support/run.js";
import { CHROMIUM, launchBrowser } from "./browser.js";

const SOURCE = readFileSync(join(import.meta.dirname, "job.ts"), "utf8");
const MARKUP = /MARKUP = `(.*)`/.exec(SOURCE)![1];
const PATIENT = { timeout: 40_000, interval: 20 };
const REPORT = { RDDC_REPORT: "out/report.html" };

const driver = join(makeFolder(), "driver.mjs");

beforeAll(async () => {
  const cwd = makeFolder({ "job.ts": SOURCE });
  outputOf(await rddc(["compile", "--no-typecheck", "job.ts", "-o", join(driver, "..")], { cwd }));
  rmSync(cwd, { recursive: true });
});

/** With a terminal, stdout and stderr share a pipe, as they would share the screen. */
function play(scene: string, env: Record<string, string> = {}, program = driver) {
  const cwd = makeFolder();
  const command = ["-c", `exec "$@"${env.TERMINAL ? " 2>&1" : ""}`, "sh", process.execPath, program, scene];
  const running = start("sh", command, { cwd, env: { TERM: "xterm", NO_COLOR: undefined, ...env } });
  const open = (...gates: string[]) => writeFiles(cwd, Object.fromEntries(gates.map((name) => [name, ""])));
  return { ...running, open, report: join(cwd, REPORT.RDDC_REPORT) };
}

function readReport(path: string): Report {
  const { json, texts } = JSON.parse(/id="report">(.*?)<\/script>/.exec(readFileSync(path, "utf8"))![1]);
  return JSON.parse(json, (_, value) => texts[value?.$text] ?? value);
}

describe("progress", () => {
  function onScreen(scene: string, columns: number, env: Record<string, string> = {}) {
    const running = play(scene, { TERMINAL: JSON.stringify({ columns, rows: 5 }), ...env });
    const terminal = new xterm.Terminal({ cols: columns, rows: 5, convertEol: true, allowProposedApi: true });
    running.child.stdout!.on("data", (text) => terminal.write(text));
    async function screen() {
      await new Promise<void>((done) => terminal.write("", done));
      const { active } = terminal.buffer;
      const lines = Array.from({ length: active.length }, (_, row) => active.getLine(row)!.translateToString(true));
      return lines.join("\n").trimEnd();
    }
    return { ...running, screen, shows: (pattern: RegExp) => expect.poll(screen, PATIENT).toMatch(pattern) };
  }

  test("keeps clear of what the driver and tasks print, and leaves nothing", async () => {
    const { open, shows, screen, outcome } = onScreen("print", 100);
    await shows(/^one\ntwo\nthree\nfour\nhalf \nStage 0 +slow +job.ts:\d+ +━{16}─{16} +2\/4 +\S+ rows\/s +\d.* left$/);
    open("continue");
    await shows(/four\nhalf a line\n\nStage 0 .*$/);
    open("speak");
    await shows(/half a line\ntask out\ntask err\n\nStage 0 .*$/);
    open("finish");
    expect(outputOf(await outcome)).toContain("\x1b[36m");
    expect(await screen()).toBe("one\ntwo\nthree\nfour\nhalf a line\ntask out\ntask err\n4000");
  });

  test("fits a narrow terminal, heeds NO_COLOR, and is erased by Ctrl-C", async () => {
    const { child, shows, screen, outcome } = onScreen("print", 20, { NO_COLOR: "1" });
    await shows(/half \n━{7}·{7} {2}2\/4$/);
    child.kill("SIGINT");
    const { signal, stdout } = await outcome;
    expect(signal).toBe("SIGINT");
    expect(stdout).not.toMatch(/\[\d*m/);
    expect(await screen()).toBe("one\ntwo\nthree\nfour\nhalf");
  });

  test("two contexts share the screen, and give the streams back", async () => {
    const { open, shows, screen, outcome } = onScreen("twoContexts", 100);
    await shows(/^\nStage 0 .* 2\/4 .*\nStage 0 .* 2\/4 .*$/);
    open("speak", "finish");
    outputOf(await outcome);
    expect((await screen()).split("\n").sort()).toEqual(["task err", "task err", "task out", "task out", "true"]);
  });

  test("a pipe gets plain lines if it asks, and else nothing", async () => {
    const [silent, asked] = [play("print"), play("print", { RDDC_PROGRESS: "1" })];
    for (const { open } of [silent, asked]) open("continue");
    await asked.printed(/rddc: Stage 0 +slow +job.ts:\d+ +50% +2\/4 .*\n/);
    for (const { open } of [silent, asked]) open("speak", "finish");
    const [quiet, loud] = await Promise.all([silent.outcome, asked.outcome]);
    expect(quiet.stderr).toBe("task err\n");
    expect(loud.stderr).not.toContain("\x1b");
    expect(outputOf(loud)).toBe(outputOf(quiet));
  });
});

describe("a report", () => {
  function expectPipeline(path: string) {
    const { overview, jobs } = readReport(path);
    expect(overview).toMatchObject({ appName: MARKUP, jobCount: 2 });
    expect(overview.caches).toMatchObject([{ name: MARKUP, level: "MEMORY_ONLY", stored: 4, diskBytes: 0 }]);
    expect(overview.caches[0].memoryBytes).toBeGreaterThanOrEqual(4000);
    expect(jobs.map(({ method, state }) => `${method} ${state}`)).toEqual(["count succeeded", "collect succeeded"]);

    const [cached, mapping, reducing] = jobs[1].stages;
    expect([cached.state, mapping.parents, reducing.parents]).toEqual(["reused", [cached.id], [mapping.id]]);
    expect(mapping.groups.map((group) => group.map(({ method }) => method))).toEqual([
      ["range", "filter", "map", "reduceByKey"],
    ]);
    expect(mapping.totals).toMatchObject({ planned: 4, succeeded: 4, failed: 1, rowsRead: 1000, rowsWritten: 40 });
    expect(jobs[1].totals.bytesShuffled).toBe(mapping.tasks.reduce((sum, task) => sum + task.bytesWritten, 0));
    const attempts = mapping.tasks.toSorted((a, b) => a.partition - b.partition || a.attempt - b.attempt);
    expect(attempts.map((task) => task.accumulators?.[0][1])).toEqual(["125", "124", undefined, "123", "123"]);
    expect(attempts[2].error).toContain(`flaky ${MARKUP}`);

    const [{ text, firstLine, marked }] = mapping.source;
    const lines = marked.map((line) => text.split("\n")[line - firstLine]).join("\n");
    expect(lines).toBe(/^ +\.filter[^]*?\.reduceByKey.*/m.exec(SOURCE)![0]);
    const captures = Object.fromEntries(mapping.captures.map(({ name, ...rest }) => [name, rest]));
    expect(captures).toMatchObject({
      table: { kind: "data", usedBy: "lookUp" },
      weights: { kind: "broadcast" },
      evens: { kind: "accumulator" },
      "settings.password": { kind: "string", bytes: 7 },
    });
    expect(captures.table.bytes).toBeGreaterThan(3000 * "entry 0".length);
    expect(captures.weights.bytes).toBeGreaterThan(8 * 1024);
    expect(mapping.loops[0].code).toContain("for (");
    expect(mapping.loops[0].notes.join()).toMatch(/filter at job.ts:\d+:\d+: inlined/);
  }

  test("is written when the program just ends", async () => {
    const { outcome, report } = play("natural", REPORT);
    expect(await outcome).toMatchObject({ code: 0, stdout: "", stderr: "" });
    expectPipeline(report);
    expect(JSON.stringify(readReport(report))).not.toContain("hunter2");
  });

  test("is written by stop()", async () => {
    const { outcome, report } = play("stop", REPORT);
    expect(outputOf(await outcome)).toBe("false\ntrue\n");
    expectPipeline(report);
  });

  test("is written when a job fails", async () => {
    const { outcome, report } = play("fail", REPORT);
    expect((await outcome).code).toBe(1);
    const [job] = readReport(report).jobs;
    expect(job).toMatchObject({ state: "failed", stages: [{ state: "failed", totals: { failed: 4 } }] });
    expect(job.error).toContain(`broken ${MARKUP}`);
  });

  test("is written when a signal ends a job", async () => {
    const { child, open, printed, outcome, report } = play("print", REPORT);
    open("speak");
    await printed(/task err/);
    child.kill("SIGTERM");
    expect((await outcome).signal).toBe("SIGTERM");
    expect(readReport(report).jobs).toMatchObject([{ state: "cancelled", stages: [{ state: "cancelled" }] }]);
  });

  test.for([".", join(driver, "report.html")])("that cannot be written is refused before any work", async (path) => {
    const { outcome } = play("refuse", { RDDC_REPORT: path });
    expect(outputOf(await outcome)).toMatch(/^(report-unwritable: Cannot write the report to .*\n){2}$/);
  });

  test("comes from rddc run", async () => {
    const cwd = makeFolder({ "job.ts": SOURCE });
    outputOf(await rddc(["run", "--no-typecheck", "--report", "r.html", "job.ts", "natural"], { cwd }));
    expectPipeline(join(cwd, "r.html"));
  });

  test("comes from a minified bundle", async () => {
    const { default: plugin } = await import(pathToFileURL(join(REPOSITORY, "dist/esbuild.js")).href);
    const [folder, out] = [makeFolder({ "job.ts": SOURCE }, ["rddc"]), makeFolder()];
    const options = { bundle: true, minify: true, platform: "node", format: "esm", plugins: [plugin()] } as const;
    await build({ ...options, absWorkingDir: folder, entryPoints: ["job.ts"], outfile: join(out, "job.mjs") });
    const { outcome, report } = play("natural", { ...REPORT, RDDC_UI: "0" }, join(out, "job.mjs"));
    outputOf(await outcome);
    expect(readReport(report).jobs).toMatchObject([{ state: "succeeded" }, { totals: { failed: 1 } }]);
  });
});

async function serve() {
  const running = play("serve", { RDDC_UI: "0" });
  const [url] = await once(running.child.stdout!, "data");
  return { ...running, url: url.trim() as string };
}

describe("the live UI", () => {
  test("answers only reads that name loopback, and an open connection does not keep the process alive", async () => {
    const { url, open, outcome } = await serve();
    const { hostname, port, host: own } = new URL(url);
    expect(hostname).toBe("127.0.0.1");
    const agent = new Agent({ keepAlive: true });
    onTestFinished(() => agent.destroy());
    async function status(path: string, host = own, method = "GET") {
      const [response] = await once(
        request({ hostname, port, path, method, agent, headers: { host } }).end(),
        "response",
      );
      return response.resume().statusCode;
    }
    for (const host of [own, `localhost:${port}`, "LOCALHOST:8080"]) expect(await status("/", host)).toBe(200);
    for (const host of [`site.test:${port}`, "localhost.site.test", "127.0.0.1.site.test", "site.test@localhost"]) {
      expect([await status("/", host), await status("/overview", host)]).toEqual([403, 403]);
    }
    expect(await status("/overview", own, "POST")).toBe(405);
    for (const path of ["/jobs/0", "/jobs/x", "/../driver.mjs", "//"]) expect(await status(path)).toBe(404);
    open("start", "speak", "finish");
    await expect.poll(() => status("/jobs/0"), PATIENT).toBe(200);
    open("end");
    // As a page that stays open does.
    await expect.poll(() => status("/overview").catch(() => "gone"), PATIENT).toBe("gone");
    expect(await outcome).toMatchObject({ code: 0, stderr: `rddc: the UI is at ${url}\ntask err\n` });
  });

  test("says that its port is in use", async () => {
    const squatter = createServer().listen(0, "127.0.0.1");
    onTestFinished(() => void squatter.close());
    await once(squatter, "listening");
    const { port } = squatter.address() as AddressInfo;
    const printed = outputOf(await play("refuse", { RDDC_UI: String(port) }).outcome);
    expect(printed).toMatch(new RegExp(`^(ui-port-unavailable: .* port ${port}: it is in use.*\n){2}$`));
  });
});

test("the page shows a report and follows a live job, and users' text stays text", async ({ skip }) => {
  if (!CHROMIUM || !existsSync(CHROMIUM)) {
    console.warn("Skipping the test of the UI's page: no Chromium is on PATH, and CHROMIUM names none.");
    skip();
  }
  const browser = await launchBrowser();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  const [problems, requests]: string[][] = [[], []];
  page.on("pageerror", (error) => problems.push(error.message));
  page.on("console", (message) => problems.push(message.text()));
  page.on("request", (sent) => requests.push(sent.url()));
  const texts = (selector: string) => page.locator(selector).allTextContents();
  const shows = (selector: string, expected: unknown[]) =>
    expect.poll(() => texts(selector), PATIENT).toEqual(expected);

  const { outcome, report } = play("natural", REPORT);
  outputOf(await outcome);
  await page.goto(pathToFileURL(report).href);
  await page.locator(".jobs a", { hasText: "collect" }).click();
  await shows(".stage header b", ["Stage 0", "Stage 2", "Stage 3"]);
  await page.locator(".stage", { hasText: "Stage 2" }).click();
  await shows("td.accumulator", ["125", "124", "", "123", "123"]);
  await page.getByRole("button", { name: "State" }).click();
  await shows("td.accumulator", ["", "123", "125", "124", "123"]);
  await shows("h1, .caches b, .stage .name", Array(4).fill(MARKUP));
  await shows("th.accumulator", [`evens ${MARKUP}`]);
  await shows(".notice.failed", [expect.stringContaining(`flaky ${MARKUP}`)]);
  expect((await texts(".source"))[0]).toContain("if (n % 2 === 0) evens.add(1);\n");
  expect(await texts(".captures code")).toContain("settings.password");
  expect((await texts(".notes"))[0]).toContain("inlined");
  const count = (selector: string) => page.locator(selector).count();
  expect(await Promise.all(["rect", "rect.failed", "rect.retry", "img"].map(count))).toEqual([7, 1, 1, 0]);
  expect(await page.title()).toBe(`${MARKUP} · rddc`);
  const background = () => page.locator("body").evaluate((body) => getComputedStyle(body).backgroundColor);
  expect(await background()).toBe("rgb(255, 255, 255)");
  await page.emulateMedia({ colorScheme: "dark" });
  expect(await background()).toMatch(/^rgb\(\d\d, \d\d, \d\d\)$/);
  expect(requests).toEqual([pathToFileURL(report).href]);

  const live = await serve();
  await page.goto(live.url);
  await shows(".empty", [expect.stringContaining("No job has run")]);
  live.open("start");
  await shows(".tasks .chip", ["succeeded", "succeeded", "running", "running"]);
  live.open("speak", "finish");
  await shows(".tasks .chip", Array(4).fill("succeeded"));
  expect(problems).toEqual([]);
  live.open("end");
  outputOf(await live.outcome);
  await shows(".status, .title .chip.succeeded", ["The program has ended", "succeeded", "succeeded"]);
});
