// What the driver did to a package itself, as in `dayjs.extend(utc)`. A worker imports the package afresh, so it does
// the same before it uses it. Otherwise a task would quietly compute with the package's defaults.
import type { Describe, Description, DriverHalf } from "./compiled.js";
import type { LibraryValue } from "./format.js";
import { sourceOf } from "./libraries.js";
import { pinned } from "./pinning.js";

/** A statement to run, or a module to import for its effects. */
export type SetUpStep = { readonly description: Description } | LibraryValue;

const stepsByPackage = new Map<string, SetUpStep[]>();

export function setUp(packageName: string, describe: Describe): void {
  addStep(packageName, { description: pinned(describe()) });
}

export function importedForEffect(module: () => DriverHalf, index: number): void {
  const source = sourceOf(module(), index);
  addStep(source.packageName, { source, path: [] });
}

export function setUpStepsOf({ source }: LibraryValue): readonly SetUpStep[] {
  return (source && stepsByPackage.get(source.packageName)) ?? [];
}

function addStep(packageName: string, step: SetUpStep): void {
  if (!stepsByPackage.has(packageName)) stepsByPackage.set(packageName, []);
  stepsByPackage.get(packageName)!.push(step);
}
