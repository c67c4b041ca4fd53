import { ts } from "ts-morph";
import type { Inputs } from "../cache/inputs.js";

export type Host = ts.ModuleResolutionHost & ts.ParseConfigFileHost;

/** TypeScript's view of the disk, with every look noted in `inputs`. */
export function createHost(inputs: Inputs): Host {
  const { sys } = ts;
  return {
    useCaseSensitiveFileNames: true,
    getCurrentDirectory: () => process.cwd(),
    fileExists: (path) => inputs.isFile(path),
    directoryExists: (path) => inputs.isFolder(path),
    readFile: (path) => (inputs.isFile(path) ? sys.readFile(path) : undefined),
    readDirectory: sys.readDirectory,
    getDirectories: sys.getDirectories,
    realpath: sys.realpath,
    onUnRecoverableConfigFileDiagnostic: () => {},
  };
}
