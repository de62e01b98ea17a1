import type { AsyncLocalStorage } from 'node:async_hooks';
import { inMode, loadBuiltin, mode, quietly, SafeMap, shield } from '../base/intrinsics.js';

interface Restorable {
  restore(): void;
}

/** Whose fakes the running code sees: those of an isolate, or with `undefined` only the shared ones. */
export type View = Scope | undefined;

export class Scope {
  open = true;
  readonly fakes: Map<Restorable, true> = new SafeMap();
  /** The nearest isolate, which may be this scope itself. */
  readonly view: View;

  constructor(
    readonly parent: Scope | undefined,
    isolated: boolean,
  ) {
    this.view = isolated ? this : parent?.view;
  }
}

const Storage = shield(loadBuiltin('async_hooks').AsyncLocalStorage<Scope | undefined>);
/** Made at the first scope: once it is on, it slows down every promise of the process. */
let storage: AsyncLocalStorage<Scope | undefined> | undefined;

export function enter<Result>(scope: Scope | undefined, body: () => Result): Result {
  const { quiet } = mode;
  return quietly(() => {
    storage ??= new Storage();
    return storage.run(scope, () => inMode('quiet', quiet, body));
  });
}

export function currentView(): View {
  return storage?.getStore()?.view;
}

/** The scope that owns a fake made now. */
export function openScope(): Scope | undefined {
  let scope = storage?.getStore();
  while (scope && !scope.open) scope = scope.parent;
  return scope;
}
