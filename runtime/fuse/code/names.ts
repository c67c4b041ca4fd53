const RESERVED: ReadonlySet<string> = new Set(
  `arguments await break case catch class const continue debugger default delete do else enum eval export extends false
  finally for function if implements import in instanceof interface let new null package private protected public return
  static super switch this throw true try typeof undefined var void while with yield
  Array Date Infinity JSON Math NaN Number Object String batch loop`.split(/\s+/),
);

/** Gives every variable of a stage a name of its own, as close to the user's as it can be. */
export class Names {
  private readonly taken = new Set<string>();
  private readonly locals: string[] = [];

  permanent(hint: string): string {
    const stem =
      hint
        .replace(/[^\w$]/g, "")
        .replace(/^\d+/, "")
        .slice(0, 40) || "value";
    let name = stem;
    for (let count = 2; this.taken.has(name) || RESERVED.has(name); count++)
      name = `${stem}${/\d$/.test(stem) ? "_" : ""}${count}`;
    this.taken.add(name);
    return name;
  }

  local(hint: string): string {
    const name = this.permanent(hint);
    this.locals.push(name);
    return name;
  }

  /** Returns a function that frees the local names given out after this call. */
  mark(): () => void {
    const { length } = this.locals;
    return () => this.locals.splice(length).forEach((name) => this.taken.delete(name));
  }
}
