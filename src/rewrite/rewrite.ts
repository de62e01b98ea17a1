// Opens a module's variables to the library. No token that runs changes its line or column: words
// are swapped for others of the same width, and one line is added at the end.

import { REGISTRY } from '../base/registry.js';
import type { Edit } from './edits.js';
import { exportsOfModule, exportsOfScript } from './exports.js';
import { kindsOf } from './kinds.js';
import { registration } from './registration.js';
import type { Rewriting } from './request.js';
import { scan } from './scan.js';
import { unlock } from './unlock.js';
import { chooseVariables } from './variables.js';

/** Far above what is published, and low enough that no source can hold a run up. */
const MAX_LENGTH = 32 * 1024 * 1024;
export const MAX_DEPTH = 1000;

/** Throws a `SyntaxError` if the source cannot be read or nests too deep, and a `RangeError` if it is too long. */
export function editsFor(source: string, request: Rewriting): Edit[] {
  if (source.length > MAX_LENGTH) throw new RangeError(`it is longer than ${MAX_LENGTH} characters`);
  const may = kindsOf(source, request);
  if ((!may.module && !may.script) || isOurs(source)) return [];

  const { readable = source } = request;
  const whole = scan(readable, MAX_DEPTH);
  const isModule = request.format === 'module' || (may.module && whole.isModule);
  if (!isModule && !may.script) return [];
  const { start, end } = (!isModule && whole.wrapped) || { start: 0, end: source.length };
  const body = readable.slice(start, end);
  const outline = start > 0 ? scan(body) : whole;
  const exports = isModule ? exportsOfModule(body, outline, request) : exportsOfScript(body, outline, request);
  const opening = chooseVariables(body, outline, exports, request);
  if (!opening) return [];
  const inBody = [...unlock(body, outline, opening.always, opening.inner), ...exports.edits];
  return [
    ...inBody.map((one) => ({ start: start + one.start, end: start + one.end, text: one.text })),
    { start: end, end, text: `\n${registration(opening, exports, request)}` },
  ];
}

/** It was rewritten before, or is this library itself. */
function isOurs(source: string): boolean {
  return source.includes(REGISTRY) && /\$\$opened|__fakethrough__\)?\??\.reports|fakethrough@/.test(source);
}
