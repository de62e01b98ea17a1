// Node's loader reads sources through the public functions of `fs`, which a test may have faked or stubbed.
// `importAnew` uses this file to read the real disk anyway.

import { append, forEach } from '../../base/collections.js';
import { type Descriptor, dataDescriptor, define, getDescriptor } from '../../base/descriptor.js';
import { setBypassedIfLoaded } from '../../base/without-fakes.js';

const fs = process.getBuiltinModule('fs');
const NAMES = ['readFileSync', 'realpathSync', 'openSync', 'fstatSync', 'readSync', 'closeSync'] as const;
/** Captured when the register hook loads, which is before any test. */
const REAL = NAMES.map((name) => ({ name, real: fs[name] }));

/** Bypasses all fakes, and puts back the real functions of `fs`. Returns the function that undoes both. */
export function enterRealDisk(): () => void {
  const wasBypassed = setBypassedIfLoaded(true);
  const stubs: { name: string; descriptor: Descriptor }[] = [];
  forEach(REAL, ({ name, real }) => {
    const descriptor = fs[name] === real ? undefined : getDescriptor(fs, name);
    if (descriptor && define(fs, name, dataDescriptor(real))) append(stubs, { name, descriptor });
  });
  return () => {
    forEach(stubs, ({ name, descriptor }) => define(fs, name, descriptor));
    setBypassedIfLoaded(wasBypassed);
  };
}

export function onRealDisk<Result>(work: () => Result): Result {
  const leave = enterRealDisk();
  try {
    return work();
  } finally {
    leave();
  }
}
