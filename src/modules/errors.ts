// Builds the errors for an export that cannot be faked, with advice for the current runner.

import { some } from '../base/collections.js';
import { getDescriptor, isImmutable } from '../base/descriptor.js';
import { is } from '../base/primordials.js';
import { getDefaultExport, isFunction, isObject } from '../base/values.js';
import type { Place } from '../core/places/place.js';
import { detectRunner } from '../hosts/runners/detect-runner.js';
import { getBuiltinName } from '../hosts/runtime/current-host.js';
import { createPropertyPlace } from './import-bindings.js';
import { getRegistry } from './instrumented.js';
import { listRequiredModules } from './loaded.js';

/** Returns the advice for turning instrumenting on, or `undefined` if it is on. */
export function getMissingSetupHint(): string | undefined {
  const runner = detectRunner();
  return runner.isInstrumenting(getRegistry()) ? undefined : runner.setupHint;
}

export function namespaceError(place: Place): Error {
  const module = getDefaultExport(place.owner);
  if (place.key === 'default' && isObject(module) && getBuiltinName(module)) {
    return place.createError('LOCKED', 'a builtin module cannot be replaced as a whole. Fake its properties instead.');
  }
  const copied = isObject(module) && getDescriptor(module, place.key as string);
  if (copied && getBuiltinName(module)) {
    if (isImmutable(copied)) return createPropertyPlace(module, place.key as string).lockedError();
    const reason = 'this runtime does not update the named imports of a builtin.';
    return place.createError(
      'NO_EFFECT',
      `${reason} Fake it on the default import, and call it through the default import.`,
    );
  }
  if (place.key === 'default' && some(listRequiredModules(), ({ exports }) => is(exports, module))) {
    const reason =
      'it is the whole export of a JSON or CommonJS module, and the namespace has a copy of it that cannot be changed.';
    const fix = isFunction(module)
      ? 'Write faker(fn, fake, { copies: true }).'
      : 'Fake the properties of the default import instead.';
    return place.createError(getMissingSetupHint() ? 'NEEDS_REGISTER' : 'NO_EFFECT', `${reason} ${fix}`);
  }
  const commonJs =
    'If the module is CommonJS or JSON, fake its default import instead, because its namespace only has copies of the exports.';
  const setupHint = getMissingSetupHint();
  if (setupHint) {
    const reason = `the exports of an ES module are read-only unless fakethrough instruments it. ${setupHint}.`;
    return place.createError('NEEDS_REGISTER', copied ? `${reason} ${commonJs}` : reason);
  }
  return copied
    ? place.createError('NO_EFFECT', `this import would not see the fake. ${commonJs}`)
    : notInstrumentedError(place);
}

export function compiledExportError(place: Place): Error {
  const setupHint = getMissingSetupHint();
  if (!setupHint) return notInstrumentedError(place);
  const reason = 'a compiler has made this export a read-only getter, so its module must be instrumented.';
  return place.createError('NEEDS_REGISTER', `${reason} ${setupHint}.`);
}

function notInstrumentedError(place: Place): Error {
  const causes = ['It has not finished loading. Fake it later.', ...detectRunner().uninstrumentedCauses];
  getRegistry()?.collect();
  const skipped = (getRegistry()?.reports ?? []).flatMap(({ url, skipped }) => (skipped ? `${url}: ${skipped}` : []));
  for (const line of [...new Set(skipped)].slice(-5)) {
    causes.push(
      `fakethrough could not parse ${line}. If the file needs a compiler, put the compiler's flag before --import fakethrough/register.`,
    );
  }
  const reason = `its module was not instrumented. The possible reasons are:\n- ${causes.join('\n- ')}`;
  return place.createError('UNREADABLE_MODULE', reason);
}
