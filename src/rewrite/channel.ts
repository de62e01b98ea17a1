// The code with which a rewritten module reaches the registry.

import { GET_REGISTRY, REGISTRY, type SkipReport } from '../base/registry.js';
import { toLiteral } from './edits.js';
import type { Channel } from './request.js';

/** Istanbul may count the statements after the rewriting. */
export const UNCOUNTED = '/* istanbul ignore next */';

/** For a source that a runner gets as it was: the runner's plugin has no other way to say why. */
export function createSkipReportCode(report: SkipReport, channel: Channel): string {
  return `\n;${UNCOUNTED}${createRegistryCall(`reports.push(${toLiteral(report)})`, channel, false)};`;
}

export function createRegistryCall(use: string, { asksForRegistry }: Channel, hidesGlobal: boolean): string {
  // A worker may inherit the hook without the registry.
  if (!asksForRegistry) return `typeof ${REGISTRY}=="object"&&${REGISTRY}.${use}`;
  const realm = hidesGlobal ? 'global' : 'globalThis';
  // A test may have replaced `process`.
  return `(${realm}.process?.[${realm}.Symbol.for(${toLiteral(GET_REGISTRY.description)})]?.(${realm})??${realm}.${REGISTRY})?.${use}`;
}
