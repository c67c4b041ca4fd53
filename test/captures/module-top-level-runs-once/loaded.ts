import { isMainThread } from "node:worker_threads";

const onDriver = isMainThread;
export const loadedOnDriver = () => onDriver;
