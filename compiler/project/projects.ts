import { Inputs } from "../cache/inputs.js";
import { findConfigFile } from "./config.js";
import { createHost } from "./host.js";
import { UserProject } from "./project.js";

/** One project for each tsconfig, for the front ends that meet files one by one. */
export class Projects {
  readonly #byConfig = new Map<string | undefined, UserProject>();

  of(file: string): UserProject {
    const configFile = findConfigFile(file, createHost(new Inputs()));
    let project = this.#byConfig.get(configFile);
    if (!project) this.#byConfig.set(configFile, (project = new UserProject(file)));
    return project;
  }

  /** Forgets the projects in which something has been edited. */
  refresh(disk: Inputs): void {
    for (const [configFile, project] of this.#byConfig) {
      if (!disk.matches(project.inputs.fingerprints)) this.#byConfig.delete(configFile);
    }
  }
}
