// Splits one module into the half that the driver runs and the half that workers load.
import { relative, sep } from "node:path";
import { ts, type SourceFile } from "ts-morph";
import { Hints } from "../capture/hints.js";
import { liftModule } from "../capture/index.js";
import { Libraries } from "../capture/libraries.js";
import { isCommonJsModule } from "../capture/requires.js";
import { Scopes } from "../capture/scopes.js";
import type { ModuleFacts } from "../capture/types.js";
import { emitDriverHalf, type DriverOptions } from "./driver-half.js";
import { emitExecutorHalf, type ExecutorOptions } from "./executor-half.js";
import { lowerUsing, stripTypes } from "./strip.js";
import { MappedText, type Emitted } from "./writer.js";

export type { Emitted };

export interface TransformOptions extends DriverOptions, ExecutorOptions {
  /** Classes are named by their module's path from this folder. */
  readonly root: string;
  /** Whether a specifier names the project's own code or data, and not a package. */
  isProjectImport(specifier: string): boolean;
}

export interface Halves {
  readonly driver: Emitted;
  /** Absent when a worker can need nothing from the module. */
  readonly executor?: Emitted;
}

export function transformModule(source: SourceFile, options: TransformOptions): Halves {
  const { code, map } = stripTypes(source);
  const file = ts.createSourceFile(source.getFilePath(), code, ts.ScriptTarget.Latest, true, ts.ScriptKind.JS);
  const text = new MappedText(file, map.mappings, source.compilerNode);
  const { isProjectImport } = options;
  const scopes = new Scopes(file);
  const facts: ModuleFacts = {
    file,
    scopes,
    libraries: new Libraries(file, scopes, isProjectImport),
    hints: new Hints(source, (offset) => text.originalOffset(offset)),
    prefix: unusedPrefix(code),
    isCommonJs: isCommonJsModule(file, scopes, options.isOnlyRequired),
    isProjectImport,
  };
  const lifting = liftModule(facts, relative(options.root, source.getFilePath()).replaceAll(sep, "/"));
  const isNeeded = lifting.units.length > 0 || facts.libraries.used.length > 0;
  return {
    driver: lowerUsing(emitDriverHalf(text, facts, lifting, options)),
    executor: isNeeded ? lowerUsing(emitExecutorHalf(text, facts, lifting.units, options)) : undefined,
  };
}

function unusedPrefix(code: string): string {
  let prefix = "$rddc";
  while (code.includes(prefix)) prefix += "$";
  return prefix;
}
