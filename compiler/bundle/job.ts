import { dirname } from "node:path";
import { pathToFileURL } from "node:url";
import type { Diagnostic } from "../diagnostics/types.js";
import { compile, type CompiledModule } from "../pipeline.js";
import { rootOf } from "../project/packages.js";
import type { UserProject } from "../project/project.js";
import { DRIVER_ENTRY, EXECUTOR_ENTRY } from "../../runtime/plan/layout.js";
import { executorSources } from "./executor.js";
import { link } from "./link.js";
import type { Placement } from "./module-scope.js";
import { linkedPackages } from "./packages.js";
import { linkSelfContained } from "./self-contained.js";
import { driverEntry, executorUnits, fileStems, halfUnit, movablePlacement } from "./units.js";

export interface JobRequest {
  /** A real, absolute path. */
  readonly job: string;
  readonly typecheck: boolean;
  readonly optimize: boolean;
  /** Where self-contained output will lie. Without it, the output refers to the sources and packages in place. */
  readonly folder?: string;
}

export interface BuiltJob {
  readonly diagnostics: readonly Diagnostic[];
  /** Absent when a diagnostic is an error. */
  readonly files?: Readonly<Record<string, string>>;
  /** The native addons that self-contained output still needs. */
  readonly native: readonly string[];
}

export async function buildJob(project: UserProject, request: JobRequest): Promise<BuiltJob> {
  const { job, typecheck, optimize, folder } = request;
  const { diagnostics, modules } = compile(project, project.load([job]), {
    typecheck,
    optimize,
    root: rootOf(dirname(job)),
  });
  if (!modules) return { diagnostics, native: [] };

  const stems = fileStems(modules);
  const fileName = (file: string): string => `driver.${stems.get(file)}.mjs`;
  const placement = ({ file }: CompiledModule): Placement => {
    if (!folder) return { url: pathToFileURL(file).href, main: file === job };
    return file === job ? { url: `./${DRIVER_ENTRY}`, main: true } : movablePlacement(file, dirname(job));
  };
  const parts = {
    units: [
      driverEntry(fileName(job), { optimize, selfContained: folder !== undefined }),
      ...modules.map((module) => halfUnit(module, "driver", fileName(module.file), placement(module))),
      ...executorUnits(modules, placement),
    ],
    entries: [DRIVER_ENTRY, EXECUTOR_ENTRY],
    projectImport: fileName,
  };
  if (folder) return { diagnostics, ...(await linkSelfContained({ ...parts, folder })) };
  const { files } = await link({ ...parts, packages: linkedPackages() });
  return { diagnostics, files: { ...files, ...executorSources(modules) }, native: [] };
}
