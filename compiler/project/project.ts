import { dirname, resolve } from "node:path";
import { Project, ts, type SourceFile } from "ts-morph";
import { Inputs, type Fingerprints } from "../cache/inputs.js";
import { findConfigFile, loadConfig, type Config } from "./config.js";
import { createHost } from "./host.js";
import { isCommonJs } from "./packages.js";
import { Resolver } from "./resolver.js";
import type { Imports } from "./targets.js";

const DECLARATION_FILE = /\.d\.[cm]?ts$/;

/** The user's code under one tsconfig, as it was when first read. After an edit, make a new one. */
export class UserProject {
  readonly inputs = new Inputs();
  readonly configFile: string | undefined;
  readonly config: Config;
  readonly #resolver: Resolver;
  readonly #project: Project;
  readonly #imports = new Map<string, Imports>();
  #overlaid: string | undefined;

  /** The project that `file` belongs to. The file need not exist. */
  constructor(file: string) {
    const host = createHost(this.inputs);
    this.configFile = findConfigFile(file, host);
    this.config = loadConfig(this.configFile, dirname(file), host);
    this.#resolver = new Resolver(this.config.options, host);
    this.#project = new Project({
      compilerOptions: this.config.options,
      resolutionHost: () => ({
        resolveModuleNames: (specifiers, importer) => specifiers.map((each) => this.#resolver.types(each, importer)),
      }),
    });
    // Nothing imports these, yet they may declare globals and modules.
    for (const path of this.config.files.filter((each) => DECLARATION_FILE.test(each))) this.#add(path);
  }

  /** `entries` and every project module that they import, in one program. */
  load(entries: readonly string[]): SourceFile[] {
    const reached = new Set(entries);
    for (const path of reached) {
      for (const [, target] of this.importsOf(path)) if (target.kind === "project") reached.add(target.file);
    }
    return [...reached].map((path) => this.#project.getSourceFileOrThrow(path));
  }

  /** Reads `path` as if it held `text`, as an editor's unsaved file does, until the next call. */
  overlay(path: string, text: string): void {
    const previous = this.#overlaid;
    if (previous !== undefined && previous !== path) {
      this.#project.getSourceFile(previous)?.refreshFromFileSystemSync();
      this.#imports.delete(previous);
    }
    this.#overlaid = path;
    if (this.inputs.isFile(path)) this.#add(path);
    if (this.#project.getSourceFile(path)?.getFullText() === text) return;
    this.#project.createSourceFile(path, text, { overwrite: true });
    this.#imports.delete(path);
  }

  /** Where the imports of a module lead. Those that lead nowhere are left out. */
  importsOf(path: string): Imports {
    let imports = this.#imports.get(path);
    if (!imports) {
      imports = [...new Set(specifiersIn(this.#add(path).compilerNode))].flatMap((specifier) => {
        const target = this.#resolver.code(specifier, path);
        return target ? [[specifier, target] as const] : [];
      });
      this.#imports.set(path, imports);
    }
    return imports;
  }

  /** Whether, among the modules loaded so far, CommonJS ones import `path` and no others do. */
  isOnlyRequired(path: string): boolean {
    const importers = [...this.#imports].filter(([, imports]) => imports.some(([, target]) => target.file === path));
    return importers.length > 0 && importers.every(([importer]) => isCommonJs(importer));
  }

  get program(): ts.Program {
    return this.#project.getProgram().compilerObject;
  }

  /** The state of everything that has been read so far. */
  fingerprints(): Fingerprints {
    for (const file of this.program.getSourceFiles()) {
      if (!this.program.isSourceFileDefaultLibrary(file)) this.inputs.note(resolve(file.fileName));
    }
    return this.inputs.fingerprints;
  }

  #add(path: string): SourceFile {
    this.inputs.note(path);
    return this.#project.addSourceFileAtPath(path);
  }
}

export function pathOf(file: SourceFile): string {
  return resolve(file.getFilePath());
}

/** Read from the syntax, since asking the checker would build the program anew for every file that is added. */
function specifiersIn(file: ts.SourceFile): string[] {
  const specifiers: string[] = [];
  const visit = (node: ts.Node): void => {
    const specifier = specifierOf(node);
    if (specifier && ts.isStringLiteralLike(specifier)) specifiers.push(specifier.text);
    ts.forEachChild(node, visit);
  };
  visit(file);
  return specifiers;
}

function specifierOf(node: ts.Node): ts.Node | undefined {
  if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) return node.moduleSpecifier;
  if (ts.isExternalModuleReference(node)) return node.expression;
  if (!ts.isCallExpression(node)) return undefined;
  const callee = node.expression;
  const loads = callee.kind === ts.SyntaxKind.ImportKeyword || (ts.isIdentifier(callee) && callee.text === "require");
  return loads ? node.arguments[0] : undefined;
}
