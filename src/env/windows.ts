// On Windows, Node follows an assignment to `TZ`, but not its deletion.

import { quietly } from '../base/quiet.js';
import { hasNode, nativeProcess } from '../hosts/runtime/native.js';

// Read now, since tests like to fake both.
const isWindows = hasNode && nativeProcess.platform === 'win32';
const DateTimeFormat = isWindows ? Intl.DateTimeFormat : undefined;
let systemZone: string | undefined;

/** Must run before `TZ` may be set, since the zone of the system cannot be asked for afterwards. */
export function noteSystemZone(env: Record<string, string | undefined>): void {
  if (!DateTimeFormat || systemZone !== undefined || env.TZ !== undefined) return;
  systemZone = quietly(() => new DateTimeFormat().resolvedOptions().timeZone);
}

/** Must run just before `TZ` is deleted. */
export function returnToSystemZone(env: Record<string, string | undefined>): void {
  if (systemZone !== undefined) env.TZ = systemZone;
}
