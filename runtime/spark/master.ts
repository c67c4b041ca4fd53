import { connect } from "node:net";
import { RddcError } from "../errors.js";

const CONNECT_TIMEOUT_MS = 10_000;

/** Spark itself would try for a minute, and then give a page of stack traces. */
export async function checkReachable(master: string): Promise<void> {
  try {
    const addresses = addressesOf(master);
    if (addresses.length > 0) await Promise.any(addresses.map(reach));
  } catch (error) {
    const reasons = [error].flatMap(flatten).map(({ message }) => message);
    throw new RddcError(
      "master-unreachable",
      `Cannot reach the master ${master} (${reasons.join("; ")}). Check its host and port, and that it is running.`,
    );
  }
}

/** A standalone cluster may have several masters. YARN's address is in Hadoop's configuration, which Spark reads. */
function addressesOf(master: string): URL[] {
  const [, scheme, rest] = /^(spark|k8s):\/\/(.*)$/.exec(master) ?? [];
  if (scheme === "spark") return rest.split(",").map((address) => new URL(`spark://${address}`));
  if (scheme !== "k8s" || process.env.HTTPS_PROXY || process.env.https_proxy) return [];
  return [new URL(rest.includes("://") ? rest : `https://${rest}`)];
}

function reach({ protocol, hostname, port }: URL): Promise<void> {
  return new Promise((resolve, reject) => {
    if (protocol === "spark:" && port === "") throw new Error("it names no port; the usual one is 7077");
    const address = { host: hostname.replace(/^\[|\]$/g, ""), port: Number(port || (protocol === "http:" ? 80 : 443)) };
    const socket = connect({ ...address, timeout: CONNECT_TIMEOUT_MS }, () => resolve(void socket.destroy()));
    socket.on("error", reject).on("timeout", () => socket.destroy(new Error(`${hostname} does not answer`)));
  });
}

function flatten(error: unknown): Error[] {
  return error instanceof AggregateError ? error.errors.flatMap(flatten) : [error as Error];
}
