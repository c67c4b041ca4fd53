import { existsSync, statSync } from "node:fs";
import { resolve, sep } from "node:path";
import { globSync, isDynamicPattern } from "tinyglobby";
import { RddcError } from "../../runtime/errors.js";
import { formatDiagnosticsAsJson, hasErrors } from "../diagnostics/format.js";
import type { Diagnostic } from "../diagnostics/types.js";
import { check } from "../pipeline.js";
import type { UserProject } from "../project/project.js";
import { Projects } from "../project/projects.js";
import { isProjectModule } from "../project/targets.js";
import { SOURCE_EXTENSIONS, sourceFile } from "./job-file.js";
import { printDiagnostics } from "./output.js";

export interface CheckFlags {
  readonly format: "text" | "json";
  readonly typecheck: boolean;
}

const NOT_SOURCE = ["**/node_modules/**", "**/dist/**"];

export async function checkCommand(paths: readonly string[], { format, typecheck }: CheckFlags): Promise<void> {
  const projects = new Projects();
  const groups = new Map<UserProject, string[]>();
  for (const file of paths.length > 0 ? paths.flatMap(filesAt) : filesOfThisProject(projects)) {
    const project = projects.of(file);
    if (!groups.has(project)) groups.set(project, []);
    groups.get(project)!.push(file);
  }
  const diagnostics = distinct(
    [...groups].flatMap(([project, files]) => check(project, project.load(files), typecheck)),
  );
  if (format === "json") process.stdout.write(formatDiagnosticsAsJson(diagnostics));
  else await printDiagnostics(diagnostics, process.stdout);
  process.exitCode = hasErrors(diagnostics) ? 1 : 0;
}

/** What the tsconfig lists under the working folder, or else all the source there. */
function filesOfThisProject(projects: Projects): string[] {
  const { files } = projects.of(resolve("job.ts")).config;
  const listed = files.filter(
    (file) => file.startsWith(process.cwd() + sep) && existsSync(file) && isProjectModule(file),
  );
  return listed.length > 0 ? listed.map(sourceFile) : filesAt(".");
}

function filesAt(path: string): string[] {
  const isFolder = statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false;
  if (!isFolder && (existsSync(path) || !isDynamicPattern(path))) return [sourceFile(path)];
  const [pattern, cwd] = isFolder ? [`**/*.{${SOURCE_EXTENSIONS.join()}}`, path] : [path, "."];
  const compiled = globSync("**/rddc-files.txt", { cwd, ignore: NOT_SOURCE, absolute: true });
  const isCompiled = (file: string): boolean => compiled.some((list) => file.startsWith(resolve(list, "..") + sep));
  const files = globSync(pattern, { cwd, ignore: NOT_SOURCE, absolute: true })
    .map((file) => resolve(file))
    .filter((file) => isProjectModule(file) && !(isCompiled(file) && file.endsWith(".mjs")));
  if (files.length > 0) return files.sort().map(sourceFile);
  throw new RddcError("source-not-found", `No TypeScript or JavaScript file is at ${path}. Name the files to check.`);
}

/** Two projects may import one file. */
function distinct(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const key = ({ code, message, span }: Diagnostic): string => JSON.stringify([code, message, span?.file, span?.start]);
  return [...new Map(diagnostics.map((each) => [key(each), each])).values()];
}
