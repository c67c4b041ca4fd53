// A stage's source, its captures, and the loops that were generated for it.
import { formatBytes, plural } from "../format.js";
import { tokensOf } from "../tokens.js";
import type { Excerpt, StageView } from "../views.js";
import { html, set, type Child } from "./dom.js";
import { panel } from "./parts.js";

/** The optimiser gives a reason only for what it could not do. */
const SETBACK = /, (?:since|which) /;

export function drawSource({ source }: StageView): Child {
  const excerpts = source.filter(({ text }) => text !== "");
  const files = [...new Set(excerpts.map(({ file }) => file))];
  if (files.length === 0) return panel("Source", "", html("p.empty", "The source was not found."));
  const drawExcerpt = ({ file, text, firstLine, marked }: Excerpt, index: number): Child => [
    files.length > 1 && file !== excerpts[index - 1]?.file && html("div.file", file),
    drawCode(text, firstLine, marked),
  ];
  return panel("Source", files.join(", "), html("div.scroll.listing.source", excerpts.map(drawExcerpt)));
}

export function drawCaptures({ captures }: StageView): Child {
  if (captures.length === 0) return panel("Captures", "", html("p.empty", "Its functions capture nothing."));
  const rows = captures.map(({ name, kind, usedBy, bytes }) =>
    html(
      "tr",
      html("td", html("code", name)),
      html("td", kind),
      html("td.note", usedBy),
      html("td.number", bytes === undefined ? "" : formatBytes(bytes)),
    ),
  );
  const head = html("tr", html("th", "Name"), html("th", "Kind"), html("th", "Used by"), html("th.number", "Size"));
  const table = html("table", html("thead", head), html("tbody", rows));
  return panel("Captures", "what is sent to workers", html("div.scroll.captures", table));
}

export function drawLoops({ loops, optimized }: StageView): Child {
  if (loops.length === 0) return panel("Generated code", "", html("p.empty", "No task has reported a generated loop."));
  const notes = [...new Set(loops.flatMap((loop) => loop.notes))];
  const listings = loops.map(({ code }, index) => [
    loops.length > 1 && html("div.file", `Loop ${index + 1}`),
    drawCode(code, 1),
  ]);
  return panel(
    "Generated code",
    plural(loops.length, "loop") + (optimized ? "" : ", with the optimiser off"),
    notes.length > 0 && html("ul.notes", notes.map(drawNote)),
    html("div.scroll.listing.loops", listings),
  );
}

function drawNote(note: string): HTMLElement {
  const [, call, remark = note] = /^(\S+ at .*?:\d+): (.*)$/s.exec(note) ?? [];
  const parts = remark.split("`").map((part, index) => (index % 2 === 1 ? html("code", part) : part));
  return html(SETBACK.test(remark) ? "li.setback" : "li", call && [html("b", call), " "], parts);
}

/** Lines that are not `marked` are faint. */
function drawCode(code: string, firstLine: number, marked?: readonly number[]): HTMLElement {
  const lines: Child[][] = [[]];
  for (const { kind, text } of tokensOf(code)) {
    text.split("\n").forEach((part, index) => {
      if (index > 0) lines.push([]);
      lines.at(-1)!.push(kind === "plain" ? part : html(`span.${kind}`, part));
    });
  }
  const rows = lines.map((line, index) => {
    const isContext = marked?.includes(firstLine + index) === false;
    return set(html(isContext ? "div.context" : "div", line, "\n"), { "data-line": firstLine + index });
  });
  const listing = html("pre", rows);
  listing.normalize();
  return listing;
}
