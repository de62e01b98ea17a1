// Instruments a module, so that the library can assign to its top-level bindings. No token changes its line or column:
// words are swapped for words of the same width, and one line is appended.

import { REGISTRY } from '../base/registry.js';
import type { Edit } from './edits.js';
import { findModuleExports, findScriptExports } from './exports.js';
import { getPossibleKinds } from './kinds.js';
import { createRegistrationCode } from './registration.js';
import type { RewriteRequest } from './request.js';
import { scan } from './scan.js';
import { unlockConstants } from './unlock.js';
import { chooseVariables } from './variables.js';

/** These limits are far above any published source, and low enough that no source can stall a test run. */
const MAX_LENGTH = 32 * 1024 * 1024;
export const MAX_DEPTH = 1000;

/** Throws a `SyntaxError` if the source cannot be parsed or nests too deeply, and a `RangeError` if it is too long. */
export function findEdits(source: string, request: RewriteRequest): Edit[] {
  if (source.length > MAX_LENGTH) throw new RangeError(`it is longer than ${MAX_LENGTH} characters`);
  const kinds = getPossibleKinds(source, request);
  if ((!kinds.module && !kinds.script) || isAlreadyInstrumented(source)) return [];

  const { sourceWithoutJsx = source } = request;
  const whole = scan(sourceWithoutJsx, MAX_DEPTH);
  const isModule = request.format === 'module' || (kinds.module && whole.isModule);
  if (!isModule && !kinds.script) return [];
  const { start, end } = (!isModule && whole.wrapped) || { start: 0, end: source.length };
  const body = sourceWithoutJsx.slice(start, end);
  const outline = start > 0 ? scan(body) : whole;
  const exports = isModule ? findModuleExports(body, outline, request) : findScriptExports(body, outline, request);
  const chosen = chooseVariables(body, outline, exports, request);
  if (!chosen) return [];
  const inBody = [...unlockConstants(body, outline, chosen.always, chosen.privateNames), ...exports.edits];
  return [
    ...inBody.map((one) => ({ start: start + one.start, end: start + one.end, text: one.text })),
    { start: end, end, text: `\n${createRegistrationCode(chosen, exports, request)}` },
  ];
}

/** True if the source is already instrumented, or is this library itself. */
function isAlreadyInstrumented(source: string): boolean {
  return source.includes(REGISTRY) && /\$\$opened|__fakethrough__\)?\??\.reports|fakethrough@/.test(source);
}
