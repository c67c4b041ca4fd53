import { isMainThread } from "node:worker_threads";

export const prefix = isMainThread ? "driver " : "worker ";
export class Label {
  constructor(readonly text: string) {}
}
