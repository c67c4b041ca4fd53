// The live UI. It only reads, listens on loopback alone, and never keeps the process alive.
import { once } from "node:events";
import { createServer, type IncomingMessage, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import type { Listener } from "../driver/engine.js";
import { RddcError } from "../errors.js";
import { compact, renderDocument } from "./document.js";
import type { History } from "./history/history.js";

interface Reply {
  readonly status: number;
  readonly type: string;
  readonly body: string;
}

const LOOPBACK = "127.0.0.1";
/** Spark's. */
const USUAL_PORT = 4040;
/** Any other name may be a web site's own, pointed here to read the UI. The port may differ, as through a tunnel. */
const OWN_HOST = /^(?:127\.0\.0\.1|localhost|\[::1\])(?::\d+)?$/i;
const HEADERS = {
  allow: "GET, HEAD",
  "cache-control": "no-store",
  "content-security-policy": "frame-ancestors 'none'",
  "cross-origin-resource-policy": "same-origin",
  "x-content-type-options": "nosniff",
};

/** With `true`, on the usual port if that is free, and else on any. */
export async function serve(port: number | true, history: History): Promise<Listener & { url: string }> {
  const server = createServer((request, response) => {
    const { status, type, body } = answer(request, history);
    response.writeHead(status, { ...HEADERS, "content-type": `${type}; charset=utf-8` }).end(body);
  });
  server.unref().on("connection", (socket) => socket.unref());
  if (port === true) await listen(server, USUAL_PORT).catch(() => listen(server, 0));
  else await listen(server, port);
  return {
    url: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`,
    onStop: () => server.close().closeAllConnections(),
  };
}

async function listen(server: Server, port: number): Promise<void> {
  try {
    await once(server.listen(port, LOOPBACK), "listening");
  } catch (cause) {
    const { code, message } = cause as NodeJS.ErrnoException;
    const problem = code === "EADDRINUSE" ? "it is in use" : message;
    const advice = "Give the option ui another port, or true to take a free one.";
    throw new RddcError("ui-port-unavailable", `The UI cannot listen on port ${port}: ${problem}. ${advice}`, {
      cause,
    });
  }
}

function answer({ headers, method, url = "" }: IncomingMessage, history: History): Reply {
  const refuse = (status: number, body: string): Reply => ({ status, type: "text/plain", body });
  if (!OWN_HOST.test(headers.host ?? "")) return refuse(403, `The UI answers only to localhost and ${LOOPBACK}.`);
  if (method !== "GET" && method !== "HEAD") return refuse(405, "The UI can only be read.");
  const [path] = url.split("?");
  if (path === "/") return { status: 200, type: "text/html", body: renderDocument() };
  const [, jobId] = /^\/jobs\/(\d+)$/.exec(path) ?? [];
  const view = path === "/overview" ? history.overview() : history.job(Number(jobId));
  if (!view) return refuse(404, "There is no such page.");
  return { status: 200, type: "application/json", body: JSON.stringify(view, compact) };
}
