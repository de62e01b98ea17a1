// Node accepts any value for `TZ`, and silently uses UTC or keeps its zone when it cannot apply that value.

import { withFakesBypassed } from '../base/bypass.js';
import { SafeMap } from '../base/collections.js';
import { globals, SafeDate } from '../base/primordials.js';
import { hasNode, loadBuiltin, nativeProcess } from '../hosts/runtime/native.js';
import { emitWarning } from '../hosts/warnings.js';

// Captured now, since fake timers replace it.
const DateTimeFormat = globals.Intl?.DateTimeFormat;
const WINTER_AND_SUMMER = [Date.UTC(2024, 0, 15), Date.UTC(2024, 6, 15)];
/** A name and an offset, as in `UTC+3` and `EST5EDT`. */
const POSIX_ZONE = /^(?:[a-z]{3,}|<[^>]+>)([+-]?)(\d\d?)(?::(\d\d))?/i;
const MINUTES_IN_DAY = 24 * 60;

/** Each zone is checked once. The zone that the process started with is not the test's choice. */
const checked = new SafeMap<string | undefined, true>().set(hasNode ? nativeProcess.env.TZ : undefined, true);

/** Must run just after `TZ` was set to `zone`. */
export function warnIfZoneHasNoEffect(zone: string): void {
  // An empty value means UTC, and a path names a file that only the system can read.
  if (!DateTimeFormat || checked.has(zone) || /^:?(\/|$)/.test(zone)) return;
  checked.set(zone, true);
  const isKnown = WINTER_AND_SUMMER.every((time) => isInNamedZone(time, zone.replace(/^:?(posix\/|right\/)?/, '')));
  if (isKnown || WINTER_AND_SUMMER.some((time) => isInPosixZone(time, zone))) return;
  const reason = loadBuiltin('worker_threads').isMainThread
    ? "Node does not know that zone. Check its spelling and its case, as in 'Europe/Berlin'."
    : "A worker thread cannot change its time zone. Run this test in a process; in Vitest, set pool: 'forks'.";
  emitWarning(`TZ was set to '${zone}', but Date does not follow it. ${reason}`, 'FakerWarning', 'TZ_IGNORED');
}

function getLocalMinutes(time: number): number {
  const date = new SafeDate(time);
  return date.getHours() * 60 + date.getMinutes();
}

function isInNamedZone(time: number, timeZone: string): boolean {
  try {
    const clock = new DateTimeFormat('en', { timeZone, timeStyle: 'short', hourCycle: 'h23' }).format(time);
    return Number(clock.slice(0, 2)) * 60 + Number(clock.slice(3, 5)) === getLocalMinutes(time);
  } catch {
    return false;
  }
}

function isInPosixZone(time: number, zone: string): boolean {
  const [, sign, hours, minutes = 0] = POSIX_ZONE.exec(zone) ?? [];
  // POSIX counts westwards: `UTC+3` is three hours behind UTC.
  const behind = (sign === '-' ? -1 : 1) * (Number(hours) * 60 + Number(minutes));
  return (getLocalMinutes(time) + behind) % MINUTES_IN_DAY === 0;
}

// Read at load time, since tests often fake `process.platform`.
const isWindows = hasNode && nativeProcess.platform === 'win32';
let systemZone: string | undefined;

/**
 * On Windows, Node notices an assignment to `TZ` but not its deletion, so we must assign the system's zone ourselves.
 * Call this before `TZ` is set, because that zone cannot be read afterwards.
 */
export function noteSystemZone(env: Record<string, string | undefined>): void {
  if (!isWindows || systemZone !== undefined || env.TZ !== undefined) return;
  systemZone = withFakesBypassed(() => new DateTimeFormat().resolvedOptions().timeZone);
}

/** Must run just before `TZ` is deleted. */
export function returnToSystemZone(env: Record<string, string | undefined>): void {
  if (systemZone !== undefined) env.TZ = systemZone;
}
