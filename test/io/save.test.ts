import { spawnSync } from "node:child_process";
import fs, { existsSync, mkdirSync, readdirSync, renameSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { afterEach, describe, expect, it, vi } from "vitest";
import { beginSave } from "../../runtime/io/index.js";
import { failure, newFolder, read, save, writePart } from "./support.js";

const TEXT = { format: "text" } as const;
const OVERWRITE = { format: "text", overwrite: true } as const;

afterEach(() => vi.restoreAllMocks());

describe("saving", () => {
  it("shows nothing until it commits, and then only the attempts that it is given", async () => {
    const target = join(newFolder(), "new", "out");
    const { writer, commit } = await beginSave(target, TEXT, []);
    await writePart(writer, 0, ["lost"]);
    const parts = [await writePart(writer, 0, ["kept"]), await writePart(writer, 1, [])];
    expect(existsSync(target)).toBe(false);
    await commit(parts);
    expect(readdirSync(target)).toEqual(["_SUCCESS", "part-00000", "part-00001"]);
    expect(readdirSync(dirname(target))).toEqual(["out"]);
    expect(await read(target, TEXT)).toEqual(["kept"]);
  });

  it("keeps the old output until the new one is whole", async () => {
    const { target } = await save([["old"], ["older"]], TEXT);
    await expect(save([["new"]], TEXT, { target })).rejects.toSatisfy(failure("output-exists", target, "overwrite"));
    const { writer, abort } = await beginSave(target, OVERWRITE, []);
    await writePart(writer, 0, ["failed"]);
    await abort();
    expect(await read(target, TEXT)).toEqual(["old", "older"]);
    await save([["new"]], OVERWRITE, { target });
    expect(await read(target, TEXT)).toEqual(["new"]);
    expect(readdirSync(dirname(target))).toEqual(["out"]);
  });

  it("lets only the first of two saves to one path succeed", async () => {
    const target = join(newFolder(), "out");
    const late = await beginSave(target, TEXT, []);
    await save([["first"]], TEXT, { target });
    await expect(late.commit([await writePart(late.writer, 0, ["second"])])).rejects.toSatisfy(
      failure("output-exists"),
    );
    expect(await read(target, TEXT)).toEqual(["first"]);
    expect(readdirSync(dirname(target))).toEqual(["out"]);
  });

  it("refuses to overwrite its input, by any name, or the working folder", async () => {
    const folder = newFolder({ "data/in.txt": "x", "data-2/in.txt": "x" });
    symlinkSync(join(folder, "data"), join(folder, "alias"));
    const input = join(folder, "data/in.txt");
    for (const [target, file] of [
      [input, input],
      [folder, input],
      [join(folder, "alias"), input],
      [join(folder, "data"), join(folder, "alias/in.txt")],
    ]) {
      await expect(beginSave(target, OVERWRITE, [file])).rejects.toSatisfy(failure("overwrites-input", file));
    }
    await (await beginSave(join(folder, "data"), OVERWRITE, [join(folder, "data-2/in.txt")])).abort();
    vi.spyOn(process, "cwd").mockReturnValue(join(folder, "data"));
    await expect(beginSave(folder, OVERWRITE, [])).rejects.toSatisfy(failure("invalid-path", "working folder"));
  });

  it("sweeps after a save that was killed between its two renames", async () => {
    const { target } = await save([["old"]], TEXT);
    const { writer, abort } = await beginSave(target, OVERWRITE, []);
    await abort();
    const abandoned = writer.staging.replace(`-${process.pid}-`, `-${spawnSync(process.execPath, ["--version"]).pid}-`);
    mkdirSync(abandoned);
    renameSync(target, `${abandoned}.old`);
    await expect(beginSave(target, TEXT, [])).rejects.toSatisfy(failure("output-exists"));
    expect(readdirSync(dirname(target))).toEqual(["out"]);
    expect(await read(target, TEXT)).toEqual(["old"]);
  });

  it("explains a full disk, and leaves nothing", async () => {
    const folder = newFolder();
    vi.spyOn(fs, "writeSync").mockImplementation(() => {
      throw Object.assign(new Error("ENOSPC: no space left on device, write"), { code: "ENOSPC" });
    });
    const saving = save([["x"]], TEXT, { target: join(folder, "out") });
    await expect(saving).rejects.toSatisfy(failure("disk-full", join(folder, "out", "part-00000")));
    expect(readdirSync(folder)).toEqual([]);
  });
});
