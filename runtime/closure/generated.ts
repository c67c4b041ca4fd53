// All that compiled code calls. "rddc/internal" exports it.
export { setExecutorLoader } from "./executor-halves.js";
export { imported, registerModule } from "./libraries.js";
export { bind, lift, liftAccessor, liftClass, liftComputed } from "./lift.js";
export { importedForEffect, setUp } from "./set-up.js";
export { required } from "./required.js";
export { configured, perhapsConfigured, rebuildable, rebuildableUnnamed, recipesSoFar } from "./rebuild.js";
