// Makes an ES module of a CommonJS one. Its body still runs at the first `require`, so order and cycles are as in Node.
import { dynamicImportOf, forEachDescendant } from "../capture/syntax.js";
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
  if (!facts.isCommonJs) return edits;
  forEachDescendant(file, (node) => {
    const specifier = dynamicImportOf(node);
    if (specifier && facts.isProjectImport(specifier.text))
      edits.push(around(node, "", `.then((loaded) => (loaded.${RUN}?.(), loaded))`));
  });
  return edits;
}

/** What goes before and after the body. A module that is only ever required waits for that. */
export function commonJsWrapper(
  { file, prefix, hints }: ModuleFacts,
  isOnlyRequired: boolean,
): [before: string, after: string] {
  const exported = [...new Set(["default", ...hints.exportedNames()])].map((name, index) => ({
    name,
    local: `${prefix}Export${index}`,
  }));
  const before = [
    `var module, ${exported.map(({ local }) => local).join(", ")};`,
    `export { ${exported.map(({ name, local }) => `${local} as ${propertyName(name)}`).join(", ")} };`,
    `export function ${RUN}() {`,
    "if (module) return module.exports;",
    "module = { exports: {} };",
    ...(file.text.includes("require.main") ? ["if (import.meta.main) require.main = module;"] : []),
    "(function (exports) {",
  ];
  const after = [
    "}).call(module.exports, module.exports);",
    ...exported.map(({ name, local }) => `${local} = module.exports${name === "default" ? "" : accessOf(name)};`),
    "return module.exports;",
    "}",
    `${isOnlyRequired ? "if (import.meta.main) " : ""}${RUN}();`,
  ];
  return [`${before.join("\n")}\n`, `\n${after.join("\n")}\n`];
}
