// Browsers have no `AsyncLocalStorage`, so a fake belongs to the newest open scope. That is correct only while scopes
// are nested, so we throw as soon as two are seen to overlap.

import { withFakesBypassed } from '../../base/bypass.js';
import { FakerError } from '../../base/errors.js';
import { isThenable } from '../../base/values.js';
import { runAfterReturn } from './current-host.js';

interface Nested {
  readonly open: boolean;
  readonly parent: Nested | undefined;
}

export class NewestScope<Scope extends Nested> {
  private newest: Scope | undefined = undefined;
  /**
   * A scope whose body has just hit its first `await`. Any code that runs before it can resume is outside that scope.
   */
  private waiting: Scope | undefined = undefined;
  private readonly overlapping = new WeakSet<Nested>();

  get(): Scope | undefined {
    return this.newest;
  }

  run(scope: Scope, body: () => unknown): unknown {
    if (this.waiting?.open) throw overlapError();
    this.newest = scope;
    // This microtask runs before the body can resume.
    withFakesBypassed(() =>
      runAfterReturn(() => {
        this.waiting = undefined;
      }),
    );
    const result = body();
    if (isThenable(result)) this.waiting = scope;
    return result;
  }

  /** Throws if `scope`, which has just closed, overlapped with another. */
  check(scope: Scope): void {
    for (let newer: Nested | undefined = this.newest; newer; newer = newer.parent) {
      if (newer.open && isInside(newer, scope)) this.overlapping.add(newer).add(scope);
    }
    while (this.newest && !this.newest.open) this.newest = this.newest.parent as Scope | undefined;
    if (this.overlapping.has(scope)) throw overlapError();
  }
}

function isInside({ parent }: Nested, outer: Nested): boolean {
  return !!parent && (parent === outer || isInside(parent, outer));
}

function overlapError(): FakerError {
  const reason =
    'Two async scope() calls overlap. Browsers have no AsyncLocalStorage, so fakethrough cannot tell which scope a fake belongs to.';
  return new FakerError(
    'NOT_PRIVATE',
    `${reason} Await each scope() before you start the next, and turn off concurrent tests.`,
  );
}
