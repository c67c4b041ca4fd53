// What a worker loads in place of the module: a factory for each unit, and a loader for each import of a package.
// Loading it runs none of the user's code and imports no package.
import { ts } from "ts-morph";
import type { Position } from "../../runtime/fuse/template.js";
import { privateMethodName } from "../capture/free-names.js";
import type { Library } from "../capture/libraries.js";
import { hasModifier, type FunctionNode } from "../capture/syntax.js";
import type { ModuleFacts, Rewrite, Unit } from "../capture/types.js";
import { lowerTemplate } from "../optimise/template.js";
import { accessOf } from "./names.js";
import { around, CodeWriter, replacement, type Edit, type Emitted, type MappedText } from "./writer.js";

export interface ExecutorOptions {
  readonly optimize: boolean;
  packageSpecifier(specifier: string): string;
}

export function emitExecutorHalf(
  source: MappedText,
  facts: ModuleFacts,
  units: readonly Unit[],
  options: ExecutorOptions,
): Emitted {
  const writer = new CodeWriter(source);
  if (facts.libraries.used.some(({ required }) => required))
    writer.write(`import * as ${facts.prefix} from "rddc/internal";\n`);
  writer.write("export const libraries = [\n");
  for (const library of facts.libraries.used) writer.write(`  ${loaderOf(library, facts.prefix, options)},\n`);
  writer.write("];\n\nexport const units = [\n");
  for (const unit of units) {
    if (unit.refusal === undefined) writeUnit(writer, unit, facts, options);
    else writer.write("  undefined,\n");
  }
  writer.write("];\n");
  return writer.finish();
}

/** Naming the export beside the `import()` lets a bundler leave out the rest of the package. */
function loaderOf(
  { specifier, exportName, attributes, required }: Library,
  prefix: string,
  options: ExecutorOptions,
): string {
  const call = `import(${JSON.stringify(options.packageSpecifier(specifier))}${attributes ? `, { with: ${attributes} }` : ""})`;
  if (required) return `async () => ${prefix}.required(await ${call})`;
  return exportName === undefined ? `() => ${call}` : `async () => (await ${call})${accessOf(exportName)}`;
}

function writeUnit(writer: CodeWriter, unit: Unit, { prefix, hints }: ModuleFacts, options: ExecutorOptions): void {
  const { node, captures, rewrites } = unit;
  const edits = rewrites.map((rewrite) => editFor(rewrite, unit, prefix, options));
  const variables = captures.map(({ variable }) => variable);
  const assigns = captures.some(({ assigned }) => assigned);
  // A template is read from the source as it stands, where `this` is the only rewritten name that the fuser knows.
  const fitsTemplate =
    options.optimize &&
    unit.privateMethods.length === 0 &&
    captures.every(({ name, variable }) => name === variable || name === "this");
  const template = fitsTemplate ? lowerTemplate(node) : undefined;

  writer.write(`  // Line ${hints.lineOf(node)}\n  {\n    instantiate: (${assigns ? `${prefix}Assigned` : ""}) => {\n`);
  if (variables.length > 0) writer.write(`      let ${variables.join(", ")};\n`);
  for (const method of unit.privateMethods) {
    writer.write(`      const ${privateMethodName(prefix, method.name)} = `);
    writeFunction(writer, method, edits);
    writer.write(";\n");
  }
  const setters = variables.map((variable) => `(${prefix}Value) => { ${variable} = ${prefix}Value; }`);
  writer.write(`      return {\n        setters: [${setters.join(", ")}],\n`);
  writer.write(`        create: (${unit.kind === "class" ? `${prefix}Parent` : ""}) => (`);
  if (unit.kind === "function" && !ts.isArrowFunction(node) && !ts.isFunctionExpression(node))
    writeFunction(writer, node as FunctionNode, edits);
  else
    writer.copy(
      ts.isClassDeclaration(node) ? (node.modifiers?.end ?? node.getStart()) : node.getStart(),
      node.end,
      edits,
    );
  writer.write("),\n      };\n    },\n");
  const relocate = (key: string, value: unknown): unknown =>
    key === "at" ? hints.locate(node.getSourceFile(), value as Position) : value;
  if (template) writer.write(`    template: JSON.parse(${JSON.stringify(JSON.stringify(template, relocate))}),\n`);
  writer.write("  },\n");
}

/** Without its name: a declaration reaches itself through the variable, which the driver may have assigned. */
function writeFunction(writer: CodeWriter, fn: FunctionNode, edits: readonly Edit[]): void {
  writer.write(`${hasModifier(fn, ts.SyntaxKind.AsyncKeyword) ? "async " : ""}function${fn.asteriskToken ? "*" : ""} `);
  writer.copy(fn.parameters.pos - 1, fn.end, edits);
}

function editFor(rewrite: Rewrite, unit: Unit, prefix: string, options: ExecutorOptions): Edit {
  if (rewrite.kind === "replace") return replacement(rewrite.start, rewrite.end, rewrite.text);
  if (rewrite.kind === "specifier") {
    return replacement(
      rewrite.node.getStart(),
      rewrite.node.end,
      JSON.stringify(options.packageSpecifier(rewrite.node.text)),
    );
  }
  const { node, capture } = rewrite;
  if (rewrite.kind === "operand")
    return around(node, `(${capture.variable} !== undefined ? ${capture.variable} : `, ")");
  const start = `${prefix}Assigned(${unit.captures.indexOf(capture)}, `;
  if (ts.isForOfStatement(node) || ts.isForInStatement(node))
    return around(node.statement, `{ ${start}0, ${capture.variable}); `, " }");
  return around(node, start, `, ${capture.variable})`);
}
