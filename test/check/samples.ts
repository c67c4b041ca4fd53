import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { globSync } from "tinyglobby";

export const SAMPLES = resolve(import.meta.dirname, "samples");

/** The files of one diagnostic's folder, or of all. */
export function sampleFiles(code = "**") {
  return globSync(`${code}/*.{ts,js,mjs}`, { cwd: SAMPLES, absolute: true }).sort();
}

/** The places, as file:line, that end in `// reported` or in `// fine`. */
export function marked(code: string, mark: "reported" | "fine") {
  return sampleFiles(code).flatMap((file) =>
    readFileSync(file, "utf8")
      .split("\n")
      .flatMap((line, index) => (line.endsWith(`// ${mark}`) ? [`${file}:${index + 1}`] : [])),
  );
}
