export interface Options {
  /** Default true. With false, closures are called as they are written; the results are the same. */
  optimize?: boolean;
  /** Default false. With true, TypeScript's type errors fail the build too. */
  typecheck?: boolean;
  /** Globs or patterns of the project files to compile. Default: all. */
  include?: string | RegExp | readonly (string | RegExp)[];
  exclude?: string | RegExp | readonly (string | RegExp)[];
}
