// "rddc/internal": what generated code imports. It is no API, and holds only for the compiler of the same version.
export * from "../closure/generated.js";
export { executorBundle } from "./executor-bundle.js";
export { launch, launchBundled, launchModule, relocate, takeOverProcess } from "./launch.js";
