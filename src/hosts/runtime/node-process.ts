// Recognizes the standard streams and the exit functions of a Node process.

import { some } from '../../base/collections.js';
import { getDescriptor } from '../../base/descriptor.js';
import { processes } from './native.js';

/** Checks the value itself, because reading `process.stdout` to compare with would open the stream. */
export function isStandardStream(value: object): boolean {
  return getDescriptor(value, '_isStdio') !== undefined;
}

/** True for `process.exit` and `process.abort`, matched by the property or by the function. */
export function isExitFunction(owner: object, key: unknown, isSame: (value: unknown) => boolean): boolean {
  return some(processes, (process) =>
    some(
      ['exit', 'abort'],
      (name) => (owner === process && key === name) || isSame(getDescriptor(process, name)?.value),
    ),
  );
}
