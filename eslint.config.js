import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import tseslint from "typescript-eslint";

const COMPILER_PACKAGES = "^(ts-morph|typescript|rollup|@rollup/.*|unplugin)$";

/** Files under `folder` may not import what `regex` matches. */
function forbidImports(folder, regex, message) {
  return {
    files: [`${folder}/**`],
    rules: { "no-restricted-imports": ["error", { patterns: [{ regex, message }] }] },
  };
}

export default defineConfig(
  // These programs are written in every style on purpose.
  globalIgnores(["test/captures"]),
  globalIgnores(["dist", "test/check/samples", "bench/data", "**/.cache", "**/.venv"]),
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    // Node's globals are not listed here; TypeScript checks names in the source.
    rules: {
      "no-undef": "off",
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_", ignoreRestSiblings: true }],
    },
  },
  {
    files: ["compiler/**/*.ts", "dsl/**/*.ts", "runtime/**/*.ts"],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/no-floating-promises": "error",
    },
  },
  // Tests feed the product values of every type on purpose.
  { files: ["test/**"], rules: { "@typescript-eslint/no-explicit-any": "off" } },
  forbidImports("runtime", `^(\\.\\./)+(dsl|compiler)/|${COMPILER_PACKAGES}`, "The runtime stands alone."),
  forbidImports("dsl", `^(\\.\\./)+compiler/|${COMPILER_PACKAGES}`, "A compiled job never loads the compiler."),
  forbidImports(
    "compiler",
    "^(\\.\\./)+(dsl/|runtime/(?!plan/|fuse/|errors\\.js))",
    "The compiler uses only the runtime's plan, fuser and errors.",
  ),
);
