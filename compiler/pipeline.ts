// The whole compiler, from source files to the two halves of each. Every front end goes through here.
import { relative, sep } from "node:path";
import type { SourceFile } from "ts-morph";
import { checkFiles } from "./check/index.js";
import { hasErrors } from "./diagnostics/format.js";
import type { Diagnostic } from "./diagnostics/types.js";
import { fromTypeScript } from "./diagnostics/typescript.js";
import { transformModule } from "./emit/transform.js";
import { pathOf, type UserProject } from "./project/project.js";
import type { Imports } from "./project/targets.js";

export interface CompileOptions {
  readonly typecheck: boolean;
  readonly optimize: boolean;
  /** Modules are named by their path from this folder. */
  readonly root: string;
  /** Default: the module's name. */
  readonly location?: string;
}

export interface CompiledModule extends ReturnType<typeof transformModule> {
  readonly file: string;
  /** Its path from the root. */
  readonly name: string;
  /** What the driver half tells a worker, so that it can load the executor half. */
  readonly location: string;
  readonly imports: Imports;
}

export interface Compilation {
  readonly diagnostics: readonly Diagnostic[];
  /** Absent when a diagnostic is an error. */
  readonly modules?: readonly CompiledModule[];
}

export function compile(project: UserProject, files: readonly SourceFile[], options: CompileOptions): Compilation {
  const diagnostics = check(project, files, options.typecheck);
  if (hasErrors(diagnostics)) return { diagnostics };
  return { diagnostics, modules: files.map((file) => split(project, file, options)) };
}

/** Code that does not parse would only give the later checks false alarms. */
export function check(project: UserProject, files: readonly SourceFile[], typecheck: boolean): Diagnostic[] {
  const { program, config } = project;
  const syntax = [...config.errors, ...files.flatMap((file) => program.getSyntacticDiagnostics(file.compilerNode))];
  if (syntax.length > 0) return syntax.map(fromTypeScript);
  const types = typecheck ? files.flatMap((file) => program.getSemanticDiagnostics(file.compilerNode)) : [];
  return [...types.map(fromTypeScript), ...checkFiles(files)];
}

/** Finds the functions that may reach a task, captures what they use, lowers them for the optimiser, and emits. */
function split(project: UserProject, source: SourceFile, options: CompileOptions): CompiledModule {
  const { root, optimize } = options;
  const file = pathOf(source);
  const name = relative(root, file).replaceAll(sep, "/");
  const location = options.location ?? name;
  const imports = project.importsOf(file);
  const targets = new Map(imports);
  const halves = transformModule(source, {
    root,
    optimize,
    executorLocation: JSON.stringify(location),
    isOnlyRequired: project.isOnlyRequired(file),
    // Both halves are linked from the module's own place.
    packageSpecifier: (specifier) => specifier,
    // What only a bundler can resolve, such as "./logo.svg?raw", is the project's if it is relative.
    isProjectImport: (specifier) =>
      targets.has(specifier) ? targets.get(specifier)?.kind !== "package" : specifier.startsWith("."),
  });
  return { ...halves, file, name, location, imports };
}
