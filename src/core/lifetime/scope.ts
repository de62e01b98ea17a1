// A scope owns the fakes that are created inside it, and restores them when its body has finished.

import { captureCallSite, setStackToCallSite } from '../../base/call-site.js';
import { append, keysOfMap, SafeMap } from '../../base/collections.js';
import type { FakerError } from '../../base/errors.js';
import { isUnverified, runAllInReverse, undoAll } from '../../base/undo.js';
import { isThenable } from '../../base/values.js';
import { AsyncValue } from '../../hosts/runtime/current-host.js';
import { NewestScope } from '../../hosts/runtime/newest-scope.js';
import { emitWarning } from '../../hosts/warnings.js';
import { Isolate, runningIsolate } from '../layers/isolate.js';

export class Scope {
  open = true;
  readonly fakes: Map<{ restore(): void }, true> = new SafeMap();

  constructor(
    readonly parent: Scope | undefined,
    /** The nearest isolate. It is this scope's own if `isolate()` opened the scope. */
    readonly isolate: Isolate | undefined,
  ) {}
}

const runningScope = AsyncValue.isAvailable ? new AsyncValue<Scope>() : new NewestScope<Scope>();

/** Returns the scope that would own a fake created now. */
export function getOpenScope(): Scope | undefined {
  let scope = runningScope.get();
  while (scope && !scope.open) scope = scope.parent;
  return scope;
}

export function runInScope(body: () => unknown, isolated: boolean): unknown {
  const parent = getOpenScope();
  const scope = new Scope(parent, isolated ? new Isolate(parent?.isolate) : parent?.isolate);
  const run = (): unknown => runningScope.run(scope, () => runAndClose(scope, body));
  return scope.isolate === runningIsolate.get() ? run() : runningIsolate.run(scope.isolate, run);
}

function runAndClose(scope: Scope, body: () => unknown): unknown {
  let result: unknown;
  try {
    result = body();
    if (isThenable(result)) return closeAfter(scope, result);
  } catch (error) {
    throw closeAfterError(scope, error);
  }
  close(scope);
  return result;
}

async function closeAfter(scope: Scope, pending: PromiseLike<unknown>): Promise<unknown> {
  const site = captureCallSite();
  let result: unknown;
  try {
    result = await pending;
  } catch (error) {
    throw closeAfterError(scope, error);
  }
  try {
    close(scope);
  } catch (failure) {
    throw isUnverified(failure) ? failure : setStackToCallSite(failure as FakerError, site);
  }
  return result;
}

function close(scope: Scope): void {
  const { isolate, parent } = scope;
  const toRestore = keysOfMap(scope.fakes);
  scope.open = false;
  scope.fakes.clear();
  if (isolate && isolate !== parent?.isolate) {
    isolate.open = false;
    append(toRestore, { restore: () => undoAll(isolate.undo) });
  }
  try {
    runAllInReverse(toRestore, (fake) => fake.restore());
  } finally {
    if (runningScope instanceof NewestScope) runningScope.check(scope);
  }
}

/** The caller must get the body's error, so a failed restore can only be a warning. */
function closeAfterError(scope: Scope, error: unknown): unknown {
  try {
    close(scope);
  } catch (failure) {
    if (!isUnverified(failure)) emitWarning((failure as Error).message, 'FakerError', (failure as FakerError).code);
  }
  return error;
}
