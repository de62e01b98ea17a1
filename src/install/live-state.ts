// Implements `LiveState`. Only the first instance of the library has fakes, so a later one leaves the global alone.

import { append, forEach, some } from '../base/collections.js';
import { LIVE_STATE, type LiveState } from '../base/live-state.js';
import { defineProperty, globals, withNullPrototype } from '../base/primordials.js';
import { isObject } from '../base/values.js';
import type { FakeCall } from '../core/calls/call.js';
import { getLatestFakeCall } from '../core/calls/dispatch.js';
import { findFakedProperty, listFakedOwners } from '../core/layers/faked-property.js';
import { isVisible, runningIsolate } from '../core/layers/isolate.js';
import { getOpenScope } from '../core/lifetime/scope.js';
import { formatValue, getBuiltinName } from '../hosts/runtime/current-host.js';
import { testProcess } from '../hosts/runtime/native.js';

const liveState: LiveState = {
  addToScope(item) {
    const scope = getOpenScope();
    scope?.fakes.set(item, true);
    return scope && (() => isVisible(scope.isolate));
  },

  explainRealCall(names) {
    const latest = getLatestFakeCall();
    const reasons = latest ? [explainFakeCall(latest)] : [];
    forEach(listFakedOwners(), (owner) => {
      if (owner !== globals && owner !== testProcess && !getBuiltinName(owner)) return;
      some(names, (name) => {
        const fake = findFakedProperty(owner, name)?.layers.fakes.newest(runningIsolate.get())?.fake;
        if (!fake || fake.key === latest?.position.fake.key) return false;
        return append(
          reasons,
          `${fake.label()} was bypassed, because the code captured a reference to ${name} earlier`,
        );
      });
    });
    return reasons;
  },
};

function explainFakeCall({ position: { fake }, fellThrough }: FakeCall): string {
  if (!fellThrough) return `The fake of ${fake.label()} made this call itself`;
  if (fellThrough === true) {
    return `${fake.label()} fell through, because its fake returned PASS${fake.builder ? ' or had no entry' : ''}`;
  }
  const { cause } = fellThrough;
  if (!isObject(cause) || !('message' in cause)) {
    return `${fake.label()} fell through, because its fake threw: ${formatValue(cause)}`;
  }
  const { name, message } = cause as Error;
  return `${fake.label()} fell through, because its fake threw: ${name === 'Error' ? '' : `${name}: `}${message}`;
}

defineProperty(globals, LIVE_STATE, withNullPrototype({ value: liveState }));
