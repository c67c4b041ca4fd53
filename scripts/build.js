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
function bundle(side, entryPoints) {
  return build({
    entryPoints,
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

rmSync("dist", { recursive: true, force: true });
await Promise.all([bundle("runtime", runtimeEntries), bundle("compiler", compilerEntries)]);
writeDeclarations();
