import { hasErrors } from "../diagnostics/format.js";
import { explain } from "../explain/index.js";
import { check } from "../pipeline.js";
import { UserProject } from "../project/project.js";
import { sourceFile } from "./job-file.js";
import { printDiagnostics, usesColor } from "./output.js";

export interface ExplainFlags {
  readonly code?: boolean;
}

export async function explainCommand(path: string, { code = false }: ExplainFlags): Promise<void> {
  const job = sourceFile(path);
  const project = new UserProject(job);
  const files = project.load([job]);
  const diagnostics = check(project, files, false);
  await printDiagnostics(diagnostics);
  process.exitCode = hasErrors(diagnostics) ? 1 : 0;
  if (hasErrors(diagnostics)) return;
  const emphasise = (text: string): string => (usesColor(process.stdout) ? `\x1b[1m${text}\x1b[0m` : text);
  process.stdout.write(
    explain(
      project.program,
      files.map((file) => file.compilerNode),
      { code, emphasise },
    ),
  );
}
