// The life of a Node process: its streams and its end.

import { some } from '../../base/collections.js';
import { getDescriptor } from '../../base/descriptor.js';
import { processes } from './native.js';

/** Asked of the value, since the getters of `process` would open the streams. */
export function isStandardStream(value: object): boolean {
  return getDescriptor(value, '_isStdio') !== undefined;
}

/** Whether this member is `process.exit` or `process.abort`, by its place or by its function. */
export function isExitFunction(owner: object, key: unknown, isSame: (value: unknown) => boolean): boolean {
  return some(processes, (process) =>
    some(
      ['exit', 'abort'],
      (name) => (owner === process && key === name) || isSame(getDescriptor(process, name)?.value),
    ),
  );
}
