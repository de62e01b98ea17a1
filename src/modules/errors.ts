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
    return place.createError('LOCKED', 'a builtin cannot be replaced as a whole. Fake its members.');
  }
  const copied = isObject(module) && getDescriptor(module, place.key as string);
  if (copied && getBuiltinName(module)) {
    if (isImmutable(copied)) return createPropertyPlace(module, place.key as string).lockedError();
    const reason = 'this runtime never renews the named imports of a builtin.';
    return place.createError('NO_EFFECT', `${reason} Fake it on the default import, and call it from there.`);
  }
  if (place.key === 'default' && some(listRequiredModules(), ({ exports }) => is(exports, module))) {
    const reason = 'it is all that a JSON or CommonJS module exports, and a namespace keeps its copy of that.';
    const fix = isFunction(module)
      ? 'Write faker(fn, fake, { copies: true }).'
      : 'Fake its members, on the default import.';
    return place.createError(getMissingSetupHint() ? 'NEEDS_REGISTER' : 'NO_EFFECT', `${reason} ${fix}`);
  }
  const commonJs =
    'If the module is CommonJS or JSON, its namespace has copies that never change: fake the default import.';
  const setupHint = getMissingSetupHint();
  if (setupHint) {
    const reason = `the exports of an ES module are locked. ${setupHint}.`;
    return place.createError('NEEDS_REGISTER', copied ? `${reason} ${commonJs}` : reason);
  }
  return copied
    ? place.createError('NO_EFFECT', `the import does not follow its module. ${commonJs}`)
    : notInstrumentedError(place);
}

export function compiledExportError(place: Place): Error {
  const setupHint = getMissingSetupHint();
  if (!setupHint) return notInstrumentedError(place);
  const reason = 'a compiler has locked it behind a getter, and no loaded module holds it openly.';
  return place.createError('NEEDS_REGISTER', `${reason} ${setupHint}.`);
}

function notInstrumentedError(place: Place): Error {
  const causes = ['It has not finished loading. Fake it later.', ...detectRunner().uninstrumentedCauses];
  getRegistry()?.collect();
  const skipped = (getRegistry()?.reports ?? []).flatMap(({ url, skipped }) => (skipped ? `${url}: ${skipped}` : []));
  for (const line of [...new Set(skipped)].slice(-5)) {
    causes.push(`It could not be read: ${line}. If it needs a compiler, put that flag first.`);
  }
  const reason = `its module was not opened. One of these holds:\n- ${causes.join('\n- ')}`;
  return place.createError('UNREADABLE_MODULE', reason);
}
