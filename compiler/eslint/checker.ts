// The part of the ESLint plugin that needs the compiler. It is an entry of its own, loaded on first need.
import { existsSync } from "node:fs";
import { Inputs } from "../cache/inputs.js";
import { checkFiles } from "../check/index.js";
import type { Diagnostic } from "../diagnostics/types.js";
import { pathOf, type UserProject } from "../project/project.js";
import { Projects } from "../project/projects.js";
import { isSourceFile } from "./imports.js";

export class Checker {
  private readonly projects = new Projects();
  private readonly loaded = new WeakSet<UserProject>();

  /** The diagnostics of `file`, were it to hold `text`, and of what it imports. */
  check(file: string, text: string): Diagnostic[] {
    this.projects.refresh(new Inputs());
    const project = this.projects.of(file);
    project.overlay(file, text);
    const files = project.load([file]);
    const importsRddc = (path: string): boolean => project.importsOf(path).some(([specifier]) => specifier === "rddc");
    if (!files.map(pathOf).some(importsRddc)) return [];
    if (!this.loaded.has(project)) {
      // A helper's callers then count whichever file is linted first, and one program serves all the files.
      project.load(project.config.files.filter((path) => isSourceFile(path) && existsSync(path)));
      this.loaded.add(project);
    }
    return checkFiles(files);
  }
}
