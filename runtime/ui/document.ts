// The one HTML document, for the live UI and for reports. Users' text enters it only as JSON.
import { createHash } from "node:crypto";
import type { PackedReport, Report } from "./views.js";

/** The bundle of page/main.ts and page/style.css, which scripts/build.js puts here. */
declare const PAGE_SCRIPT: string;
declare const PAGE_STYLE: string;

const SHARED_TEXT_LENGTH = 100;
const ICON =
  "data:image/svg+xml,%3Csvg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 16 16'%3E" +
  "%3Cpath d='M2 3h8M5 8h9M2 13h6' stroke='%235b6cf0' stroke-width='3' stroke-linecap='round'/%3E%3C/svg%3E";

/** Without a report, the page asks the server that it came from. */
export function renderDocument(report?: Report): string {
  const [script, style] = [PAGE_SCRIPT, PAGE_STYLE];
  const policy = [
    "default-src 'none'",
    `script-src '${hashOf(script)}'`,
    `style-src '${hashOf(style)}'`,
    `connect-src '${report ? "none" : "self"}'`,
    "img-src data:",
    "base-uri 'none'",
    "form-action 'none'",
    "require-trusted-types-for 'script'",
  ];
  // Only "<" can end the element, or change how the rest of it is parsed.
  const data = report && JSON.stringify(pack(report)).replaceAll("<", "\\u003c");
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy.join("; ")}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>rddc</title>
<link rel="icon" href="${ICON}">
<style>${style}</style>
</head>
<body>
<noscript>This page needs JavaScript.</noscript>
${data ? `<script type="application/json" id="report">${data}</script>` : ""}
<script>${script}</script>
</body>
</html>
`;
}

/** Times lose their digits below a microsecond. */
export function compact(_key: string, value: unknown): unknown {
  return typeof value === "number" ? Math.round(value * 1000) / 1000 : value;
}

function pack(report: Report): PackedReport {
  const texts = new Map<string, number>();
  const json = JSON.stringify(report, (key, value: unknown) => {
    if (typeof value !== "string" || value.length < SHARED_TEXT_LENGTH) return compact(key, value);
    if (!texts.has(value)) texts.set(value, texts.size);
    return { $text: texts.get(value) };
  });
  return { json, texts: [...texts.keys()] };
}

function hashOf(text: string): string {
  return `sha256-${createHash("sha256").update(text).digest("base64")}`;
}
