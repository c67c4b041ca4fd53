import { relative, sep } from "node:path";
import { pathToFileURL } from "node:url";
import type { CompiledModule } from "../pipeline.js";
import { DRIVER_ENTRY, EXECUTOR_ENTRY } from "../../runtime/plan/layout.js";
import type { Unit } from "./link.js";
import type { Placement } from "./module-scope.js";

/** For each module's file, a readable stem that no other has, even where letter case does not count. */
export function fileStems(modules: readonly CompiledModule[]): Map<string, string> {
  const stems = new Map<string, string>();
  const taken = new Set<string>();
  for (const { file, name } of modules) {
    const plain = name
      .replace(/^(\.\.\/)+|\.\w+$/g, "")
      .replace(/\W+/g, "-")
      .slice(-100);
    let stem = plain;
    for (let count = 2; taken.has(stem.toLowerCase()); count++) stem = `${plain}-${count}`;
    taken.add(stem.toLowerCase());
    stems.set(file, stem);
  }
  return stems;
}

export function halfUnit(
  module: CompiledModule,
  half: "driver" | "executor",
  fileName: string,
  placement: Placement = { url: pathToFileURL(module.file).href, main: false },
): Unit {
  const { code, map } = module[half]!;
  return {
    fileName,
    code,
    map: { ...map, sources: [module.file] } as Unit["map"],
    source: { ...placement, file: module.file, imports: module.imports },
  };
}

export function generatedUnit(fileName: string, lines: readonly string[]): Unit {
  return { fileName, code: lines.join("\n"), map: { mappings: "" } };
}

export function driverEntry(jobFileName: string, settings: { optimize: boolean; selfContained: boolean }): Unit {
  const code = [
    'import { launch } from "rddc/internal";',
    `launch(import.meta.url, ${JSON.stringify(settings)});`,
    `await import(${JSON.stringify(jobFileName)});`,
  ];
  return generatedUnit(DRIVER_ENTRY, code);
}

/** The executor halves of `modules`, and the entry of a worker, which loads each when a task first needs it. */
export function executorUnits(
  modules: readonly CompiledModule[],
  placementOf?: (module: CompiledModule) => Placement,
): Unit[] {
  const stems = fileStems(modules);
  const shipping = modules.filter((module) => module.executor);
  const fileName = ({ file }: CompiledModule): string => `executor.${stems.get(file)}.mjs`;
  const code = [
    'import { setExecutorLoader } from "rddc/internal";',
    'import "rddc/internal/worker";',
    "const modules = new Map([",
    ...shipping.map((each) => `  [${JSON.stringify(each.location)}, () => import(${JSON.stringify(fileName(each))})],`),
    "]);",
    "setExecutorLoader((location) => modules.get(location)());",
  ];
  return [
    generatedUnit(EXECUTOR_ENTRY, code),
    ...shipping.map((module) => halfUnit(module, "executor", fileName(module), placementOf?.(module))),
  ];
}

/** In output that may be moved, a module sees itself where it lay from `base`, with the output in place of `base`. */
export function movablePlacement(file: string, base: string): Placement {
  return { url: `./${relative(base, file).split(sep).map(encodeURIComponent).join("/")}`, main: false };
}
