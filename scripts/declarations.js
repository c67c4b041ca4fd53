// Writes the declarations that the package's entries need, and no others.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";

// Importing it would have Node scan nine megabytes for the names that it exports.
const ts = createRequire(import.meta.url)("typescript");

const OUTPUT = "dist/types";

export function writeDeclarations() {
  const { exports } = JSON.parse(readFileSync("package.json", "utf8"));
  const entries = Object.values(exports).flatMap(({ types }) => types?.slice(`./${OUTPUT}/`.length, -5) ?? []);
  const { options } = ts.getParsedCommandLineOfConfigFile("tsconfig.json", { noCheck: true }, ts.sys);
  const api = ts.createProgram(["dsl/index.ts"], options);
  const reached = new Set(entries.map((entry) => join(entry)));
  for (const name of reached) {
    const source = api.getSourceFile(`${name}.ts`);
    const text = source ? declareInProgram(api, source) : declareAlone(`${name}.ts`);
    mkdirSync(dirname(join(OUTPUT, name)), { recursive: true });
    writeFileSync(join(OUTPUT, `${name}.d.ts`), text);
    for (const { fileName } of ts.preProcessFile(text).importedFiles) {
      if (fileName.startsWith(".")) reached.add(join(dirname(name), fileName.replace(/\.js$/, "")));
    }
  }
}

function declareInProgram(program, source) {
  let text;
  const { diagnostics } = program.emit(source, (_, written) => (text = written), undefined, true);
  return checked(text, diagnostics);
}

/** The plugins' exports are fully annotated, which spares reading the types of the compiler and of every bundler. */
function declareAlone(fileName) {
  const { outputText, diagnostics } = ts.transpileDeclaration(readFileSync(fileName, "utf8"), { fileName });
  return checked(outputText, diagnostics);
}

function checked(text, diagnostics) {
  if (diagnostics.length > 0) throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost({})));
  return text;
}
