// TypeScript's part of the work: from the user's source to plain JavaScript.
import remapping from "@jridgewell/remapping";
import { ts, type SourceFile } from "ts-morph";
import { forEachDescendant, hasModifier } from "../capture/syntax.js";
import type { Emitted, SourceMap } from "./writer.js";

const MAP_COMMENT = /\n?\/\/# sourceMappingURL=.*\s*$/;
/** TypeScript looks for each of its helpers on `this`, which a module lacks, and bundlers warn of that. */
const HELPER_LOOK_UP = /(?<=^var __\w+ = )\(this && this\.__\w+\) \|\| /gm;

/** `using` stays for now, because lowering it would hide the module's constants and functions from the analysis. */
export function stripTypes(source: SourceFile): Emitted {
  const project = source.getProject().getCompilerOptions();
  let hasDecorators = false;
  forEachDescendant(source.compilerNode, (node) => {
    hasDecorators ||= ts.isDecorator(node) || hasModifier(node, ts.SyntaxKind.AccessorKeyword);
  });
  return transpile(withoutTypeExports(source), source.getFilePath(), {
    target: hasDecorators ? ts.ScriptTarget.ES2022 : ts.ScriptTarget.ESNext,
    useDefineForClassFields: project.useDefineForClassFields,
    experimentalDecorators: project.experimentalDecorators,
    emitDecoratorMetadata: project.emitDecoratorMetadata,
    verbatimModuleSyntax: project.verbatimModuleSyntax,
    jsx: project.jsx === ts.JsxEmit.Preserve ? ts.JsxEmit.ReactJSX : project.jsx,
    jsxFactory: project.jsxFactory,
    jsxFragmentFactory: project.jsxFragmentFactory,
    jsxImportSource: project.jsxImportSource,
  });
}

/** Node 20 and 22 lack `using`. */
export function lowerUsing(emitted: Emitted): Emitted {
  if (!/\busing\s+[\p{ID_Start}$_][\p{ID_Continue}$]*\s+(=|of\b)/u.test(emitted.code)) return emitted;
  const { code, map } = transpile(emitted.code, "half.js", { target: ts.ScriptTarget.ES2022 });
  const { mappings } = remapping([map, emitted.map], () => null);
  return { code, map: { ...emitted.map, mappings: mappings as string } };
}

function transpile(text: string, fileName: string, options: ts.CompilerOptions): Emitted {
  const { outputText, sourceMapText } = ts.transpileModule(text, {
    fileName,
    compilerOptions: { ...options, module: ts.ModuleKind.Preserve, newLine: ts.NewLineKind.LineFeed, sourceMap: true },
  });
  return {
    code: outputText.replace(MAP_COMMENT, "\n").replace(HELPER_LOOK_UP, (found) => " ".repeat(found.length)),
    map: JSON.parse(sourceMapText!) as SourceMap,
  };
}

/** One file alone does not show that `export { Row } from "./row.js"` names a type. Blanks keep every position. */
function withoutTypeExports(source: SourceFile): string {
  const file = source.compilerNode;
  let { text } = file;
  for (const statement of file.statements) {
    if (!ts.isExportDeclaration(statement) || !statement.exportClause || !ts.isNamedExports(statement.exportClause))
      continue;
    const checker = source.getProject().getTypeChecker().compilerObject;
    const { elements } = statement.exportClause;
    elements.forEach((element, index) => {
      const alias = checker.getSymbolAtLocation(element.name);
      const target = alias && alias.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(alias) : alias;
      if (!target || checker.isUnknownSymbol(target) || target.flags & ts.SymbolFlags.Value) return;
      const end = elements[index + 1]?.pos ?? elements.end;
      text = text.slice(0, element.pos) + text.slice(element.pos, end).replace(/[^\r\n]/g, " ") + text.slice(end);
    });
  }
  return text;
}
