// Generates the code through which an instrumented module reaches the registry.

import { GET_REGISTRY, REGISTRY, type SkipReport } from '../base/registry.js';
import { toLiteral } from './edits.js';
import type { Channel } from './request.js';

/** Istanbul may add its counters after we have rewritten the source. */
export const UNCOUNTED = '/* istanbul ignore next */';

/** Generates code that reports a skipped source. A runner's plugin has no other way to pass the reason to the tests. */
export function createSkipReportCode(report: SkipReport, channel: Channel): string {
  return `\n;${UNCOUNTED}${createRegistryCall(`reports.push(${toLiteral(report)})`, channel, false)};`;
}

export function createRegistryCall(use: string, { asksForRegistry }: Channel, hidesGlobal: boolean): string {
  // A worker thread may inherit the hook without having the registry.
  if (!asksForRegistry) return `typeof ${REGISTRY}=="object"&&${REGISTRY}.${use}`;
  const realm = hidesGlobal ? 'global' : 'globalThis';
  // A test may have replaced `process`.
  return `(${realm}.process?.[${realm}.Symbol.for(${toLiteral(GET_REGISTRY.description)})]?.(${realm})??${realm}.${REGISTRY})?.${use}`;
}
