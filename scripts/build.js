// Builds dist/. Each entry is bundled, since Node starts much faster on a few chunks than on hundreds of modules.
import { rmSync } from "node:fs";
import { build } from "esbuild";
import { writeDeclarations } from "./declarations.js";

const runtimeEntries = {
  index: "dsl/index.ts",
  internal: "runtime/launch/internal.ts",
  worker: "runtime/threads/worker.ts",
};

const compilerEntries = {
  cli: "compiler/cli/main.ts",
  "build-process": "compiler/cli/build-process.ts",
  "executor-bundler": "compiler/bundle/executor.ts",
  register: "compiler/plugins/register.ts",
  "register-hooks": "compiler/plugins/register-hooks.ts",
  rollup: "compiler/plugins/rollup.ts",
  vite: "compiler/plugins/vite.ts",
  esbuild: "compiler/plugins/esbuild.ts",
  webpack: "compiler/plugins/webpack.ts",
  eslint: "compiler/eslint/index.ts",
  "eslint-checker": "compiler/eslint/checker.ts",
};

/** The two sides are split apart, so that the compiler's entries do not cut the runtime into more chunks. */
function bundle(side, entryPoints, define) {
  return build({
    entryPoints,
    define,
    outdir: "dist",
    chunkNames: `${side}-[name]-[hash]`,
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    target: "node20.19",
    packages: "external",
    loader: { ".java": "text" },
    logLevel: "warning",
  });
}

/** The UI's page becomes strings in the runtime, so that it goes wherever a bundler takes the runtime. */
async function pageLiteral(file) {
  const entryPoints = [`runtime/ui/page/${file}`];
  const { outputFiles } = await build({ entryPoints, bundle: true, minify: true, write: false, logLevel: "warning" });
  return JSON.stringify(outputFiles[0].text);
}

const page = { PAGE_SCRIPT: await pageLiteral("main.ts"), PAGE_STYLE: await pageLiteral("style.css") };
rmSync("dist", { recursive: true, force: true });
await Promise.all([bundle("runtime", runtimeEntries, page), bundle("compiler", compilerEntries)]);
writeDeclarations();
