// Makes an ES module of a CommonJS one. Its body still runs at the first `require`, so order and cycles are as in Node.
import { ts } from "ts-morph";
import { dynamicImportOf, forEachDescendant, isAssignment } from "../capture/syntax.js";
import type { ModuleFacts } from "../capture/types.js";
import { accessOf, propertyName } from "./names.js";
import { around, replacement, type Edit } from "./writer.js";

/** The runtime's `required` looks for this export. */
const RUN = "rddcRequire";

export function requireImports({ libraries, prefix }: ModuleFacts): string[] {
  return libraries.required.map((specifier, index) => {
    const attributes = specifier.endsWith(".json") ? ' with { type: "json" }' : "";
    return `import * as ${prefix}Required${index} from ${JSON.stringify(specifier)}${attributes};`;
  });
}

export function requireEdits(facts: ModuleFacts): Edit[] {
  const { file, libraries, prefix } = facts;
  const edits = libraries.requires.map((call) =>
    replacement(call.getStart(), call.end, libraries.requireText(call.arguments[0].text, prefix)),
  );
  const assigned = assignedExports(facts);
  if (assigned) edits.push(replacement(assigned.getStart(), assigned.end, `const ${prefix}Exports`));
  if (!facts.isCommonJs) return edits;
  forEachDescendant(file, (node) => {
    const specifier = dynamicImportOf(node);
    if (specifier && facts.isProjectImport(specifier.text))
      edits.push(around(node, "", `.then((loaded) => (loaded.${RUN}?.(), loaded))`));
  });
  return edits;
}

/** What goes before and after the body. A module that is only ever required waits for that. */
export function commonJsWrapper(facts: ModuleFacts, isOnlyRequired: boolean): [before: string, after: string] {
  const { file, prefix } = facts;
  if (!facts.isCommonJs) {
    if (!assignedExports(facts)) return ["", ""];
    const { declare, assign } = exportsOf(`${prefix}Exports`, facts);
    return ["", ["", ...declare, ...assign, `export function ${RUN}() { return ${prefix}Exports; }`, ""].join("\n")];
  }
  const { declare, assign } = exportsOf("module.exports", facts);
  const before = [
    "var module;",
    ...declare,
    `export function ${RUN}() {`,
    "if (module) return module.exports;",
    "module = { exports: {} };",
    ...(file.text.includes("require.main") ? ["if (import.meta.main) require.main = module;"] : []),
    "(function (exports) {",
  ];
  const after = [
    "}).call(module.exports, module.exports);",
    ...assign,
    "return module.exports;",
    "}",
    `${isOnlyRequired ? "if (import.meta.main) " : ""}${RUN}();`,
  ];
  return [`${before.join("\n")}\n`, `\n${after.join("\n")}\n`];
}

/** Statements that export `object` as the default, and each of its properties by name. */
function exportsOf(object: string, { prefix, hints }: ModuleFacts): { declare: string[]; assign: string[] } {
  const exported = [...new Set(["default", ...hints.exportedNames()])].map((name, index) => ({
    name,
    local: `${prefix}Export${index}`,
  }));
  return {
    declare: [
      `var ${exported.map(({ local }) => local).join(", ")};`,
      `export { ${exported.map(({ name, local }) => `${local} as ${propertyName(name)}`).join(", ")} };`,
    ],
    assign: exported.map(({ name, local }) => `${local} = ${object}${name === "default" ? "" : accessOf(name)};`),
  };
}

/** The target of `module.exports = …` in a module that has imports but no exports, as TypeScript's `export =` gives. */
function assignedExports({ file, isCommonJs }: ModuleFacts): ts.Node | undefined {
  if (isCommonJs || /^export\b/m.test(file.text)) return undefined;
  const targets = file.statements
    .filter(ts.isExpressionStatement)
    .flatMap(({ expression }) => (isAssignment(expression) ? expression.left : []))
    .filter((target) => target.getText() === "module.exports");
  return targets.length === 1 ? targets[0] : undefined;
}
