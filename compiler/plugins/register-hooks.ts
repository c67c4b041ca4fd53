// Node's module hooks, which run on a thread of their own.
import { readFileSync, writeSync } from "node:fs";
import type { LoadHook, ResolveHook } from "node:module";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { DRIVER_ENTRY } from "../../runtime/plan/layout.js";
import { isCompiledOutput } from "../cache/cache.js";
import type { Diagnostic } from "../diagnostics/types.js";
import { rootOf } from "../project/packages.js";
import { isProjectModule } from "../project/targets.js";
import { Modules } from "./modules.js";

const modules = new Modules({ optimize: true, typecheck: false, root: rootOf(process.cwd()), link: "both" });
/** A module runs under its source's URL. This gives the URL of its compiled form, beside which its chunks lie. */
const compiledUrls = new Map<string | undefined, URL>();
let mainUrl: string | undefined;

export const resolve: ResolveHook = async (specifier, context, next) => {
  const compiled = compiledUrls.get(context.parentURL);
  const resolved = await next(compiled && specifier.startsWith("./") ? new URL(specifier, compiled).href : specifier);
  if (context.parentURL === undefined) mainUrl = resolved.url;
  return resolved;
};

export const load: LoadHook = async (url, _context, next) => {
  const file = url.startsWith("file:") ? fileURLToPath(url) : undefined;
  if (file === undefined || isCompiledOutput(file) || !isProjectModule(file)) return next(url);
  const { folder, details } = await modules.get(file);
  if (!details.module) throw failure(await describe(details.diagnostics));
  if (details.diagnostics.length > 0) writeSync(2, await describe(details.diagnostics));

  const compiled = pathToFileURL(join(folder, DRIVER_ENTRY));
  compiledUrls.set(url, compiled);
  // Node takes no file URL here, and a relative one would be looked for beside the source.
  const map = readFileSync(join(folder, `${DRIVER_ENTRY}.map`), "base64");
  const code = readFileSync(compiled, "utf8").replace(
    /(?<=\/\/# sourceMappingURL=).*\n$/,
    () => `data:application/json;base64,${map}`,
  );
  return { format: "module", source: url === mainUrl ? `import.meta.main = true; ${code}` : code, shortCircuit: true };
};

async function describe(diagnostics: readonly Diagnostic[]): Promise<string> {
  return (await import("../diagnostics/format.js")).formatDiagnostics(diagnostics);
}

/** The compiler's own stack would only be noise. */
function failure(message: string): Error {
  return Object.assign(new Error(message), { stack: message.trimEnd() });
}
