import { accessSync, constants, realpathSync, statSync } from "node:fs";
import { RddcError } from "../../runtime/errors.js";

export const SOURCE_EXTENSIONS = ["ts", "mts", "cts", "tsx", "js", "mjs", "cjs", "jsx"];

/** The real path of a source file that was named on the command line. */
export function sourceFile(path: string): string {
  let isFile: boolean;
  try {
    accessSync(path, constants.R_OK);
    isFile = statSync(path).isFile();
  } catch (error) {
    const reason = (error as NodeJS.ErrnoException).code === "EACCES" ? "may not be read" : "does not exist";
    throw new RddcError("source-not-found", `${path} ${reason}. Check the path, which is taken from ${process.cwd()}.`);
  }
  const file = realpathSync(path);
  if (isFile && SOURCE_EXTENSIONS.some((extension) => file.endsWith(`.${extension}`))) return file;
  throw new RddcError("not-a-source-file", `${path} is not a TypeScript or JavaScript file. Name a .ts or .js file.`);
}
