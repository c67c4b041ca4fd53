// Writes docs/diagnostics.md from the catalogue and each diagnostic's wrong.ts and right.ts.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { format } from "prettier";
import { ENTRIES } from "../../compiler/diagnostics/catalogue.js";
import { SAMPLES } from "./samples.js";

const fence = (language: string, text: string) => `\`\`\`${language}\n${text.trim()}\n\`\`\``;
const example = (code: string, name: string) => readFileSync(join(SAMPLES, code, `${name}.ts`), "utf8");
/** The wrong example is not run, so it needn't repeat the set-up. */
const withoutSetUp = (text: string) => text.replace(/^[^]*?new Context\(\);\n/, "");

/** `printed` is what the command prints for the first wrong example. */
export function renderPage(printed: string) {
  const page = `
<!-- Made from compiler/diagnostics/catalogue.ts and test/check/samples by: npx vitest run test/check -u -->

# Diagnostics

\`rddc check\`, \`rddc run\`, \`rddc compile\`, the bundler plugins and the [ESLint plugin](eslint.md) all report these
mistakes before a job runs. An error stops the compilation, and a warning doesn't.

${fence("text", printed)}

| Code | Severity | When |
|---|---|---|
${ENTRIES.map(([code, { severity, summary }]) => `| [\`${code}\`](#${code}) | ${severity} | ${summary} |`).join("\n")}

\`rddc check --format json\` prints \`[{ code, severity, message, file, line, column }]\`, counted from 1.

## Silencing one

Put the comment above the line that is reported, or above the line of one of its notes. It takes several codes, and a
reason after \`--\`.

${fence("ts fragment", "// rddc-ignore task-local-state -- a cache for each task is enough\ncache.set(word, stem);")}

## Limits

The checker reports only what it can show. A task that it passes may still get an [error](errors.md) at run time, which
names the variable and the property path. A write that it can't see changes only the task's copy.

- It doesn't read libraries. It knows which functions of JavaScript, Node and lodash change an object, and takes any
  other to change nothing and to call the functions that it is given.
- Behind \`any\`, it knows an object only by the expression that made it. It goes by types alone for RDDs,
  accumulators, broadcasts and what can't be copied.
- It follows a value through about five objects made by nested calls, and through a chain of about a hundred
  variables or returns. Calls are followed to any depth.

${ENTRIES.map(
  ([code, { severity, summary, details, help }]) => `
## ${code}

${severity === "error" ? "An error" : "A warning"}. ${summary} ${details}

${fence("ts fragment", withoutSetUp(example(code, "wrong")))}

${help}

${fence("ts", example(code, "right"))}
`,
).join("")}`;
  return format(page, { parser: "markdown", printWidth: 120, proseWrap: "always" });
}
