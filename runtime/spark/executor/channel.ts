// A task server's way to its executor: the descriptors that NodeProcess.java gives it.
import { writeFrameSync } from "../frames.js";
import type { FromTaskServer } from "../protocol.js";

export const FROM_EXECUTOR = 3;
const TO_EXECUTOR = 4;

export interface ServerSettings {
  readonly onSpark: true;
  readonly scratchPath: string;
  readonly taskBytes: number;
}

export function send(header: FromTaskServer, blobs?: readonly Uint8Array[]): void {
  writeFrameSync(TO_EXECUTOR, header, blobs);
}
