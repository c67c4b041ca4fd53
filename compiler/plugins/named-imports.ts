// Node finds only some of a CommonJS package's names, and none of lodash's, while TypeScript lets one import them all.
// So a named import of such a package, where the bundler leaves it external, goes through a module that has the names.
import type { ProgramNode } from "rollup";

const PREFIX = "\0rddc:named-imports:";

/** The id of the module that stands between `importer` and the package. Undefined if it imports no name from that. */
export function namedImportsId(importer: ProgramNode, specifier: string): string | undefined {
  const names = new Set<string>();
  for (const statement of importer.body) {
    if (!("specifiers" in statement) || statement.source?.value !== specifier) continue;
    for (const each of statement.specifiers) {
      if (each.type === "ImportNamespaceSpecifier") continue;
      if (each.type === "ImportDefaultSpecifier") names.add("default");
      else {
        const imported = each.type === "ImportSpecifier" ? each.imported : each.local;
        names.add(imported.type === "Identifier" ? imported.name : String(imported.value));
      }
    }
  }
  if ([...names].every((name) => name === "default")) return undefined;
  return PREFIX + Buffer.from(JSON.stringify([specifier, ...names])).toString("hex");
}

export function isNamedImportsId(id: string): boolean {
  return id.startsWith(PREFIX);
}

export function loadNamedImports(id: string): string {
  const parts = JSON.parse(Buffer.from(id.slice(PREFIX.length), "hex").toString()) as string[];
  const [from, ...names] = parts.map((part) => JSON.stringify(part));
  return [
    `import * as found from ${from};`,
    `export * from ${from};`,
    "const pick = (name) => (name in found ? found : found.default)[name];",
    ...names.map((name, index) =>
      name === '"default"'
        ? `export { default } from ${from};`
        : `const name${index} = pick(${name}); export { name${index} as ${name} };`,
    ),
  ].join("\n");
}
