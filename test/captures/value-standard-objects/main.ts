import type { Context } from "rddc";
import { createHmac, createSecretKey, generateKeyPairSync, randomBytes, sign, verify } from "node:crypto";
import { appendFileSync, mkdtempSync, readdirSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const folder = mkdtempSync(join(tmpdir(), "rddc-"));
appendFileSync(join(folder, "notes"), "abc");
const stats = [statSync(join(folder, "notes")), statSync(join(folder, "notes"), { bigint: true })];
const entries = readdirSync(folder, { withFileTypes: true });
rmSync(folder, { recursive: true });

const { publicKey, privateKey } = generateKeyPairSync("ed25519");
const message = Buffer.from("message");
const signature = sign(null, message, privateKey);
const secret = createSecretKey(randomBytes(32));
const digest = () => createHmac("sha256", secret).update(message).digest("hex");
const driversDigest = digest();

class Reader {
  readonly decoder = new TextDecoder("utf-16le");
}
const reader = new Reader();
const query = new URLSearchParams("a=1");
const put = (key: string) => query.set(key, "2");
put("b");

export default (sc: Context) =>
  sc
    .parallelize([65, 66], 2)
    .map((n) => [
      stats.map((each) => [each.size, each.isFile(), each.mtime.getFullYear() > 2000]),
      entries.map((entry) => [entry.name, entry.isFile(), entry.isDirectory()]),
      verify(null, message, publicKey, signature),
      sign(null, message, privateKey).equals(signature),
      digest() === driversDigest,
      reader.decoder.decode(Uint8Array.of(n, 0)),
      `${query}`,
    ]);
