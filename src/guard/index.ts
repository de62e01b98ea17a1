/// <reference lib="esnext.disposable" preserve="true" />

// `fakethrough/guard`: fails a test that really touches the disk, the network or another process.

import { DISPOSE } from '../base/dispose.js';
import { getLiveState } from '../base/live-state.js';
import { withoutFakes } from '../base/without-fakes.js';
import { readHook } from '../hosts/runners/test-hooks.js';
import type { Handle, Hook } from '../types.js';
import { Failures } from './failures.js';
import { Folders } from './folders.js';
import { loadInterceptors } from './load-interceptors.js';
import { type Rules, readRules } from './rules.js';
import { type Allowance, Session } from './session.js';

export type { Rules };

type Hooks = { beforeEach: Hook; afterEach: Hook } & ({ afterAll: Hook } | { after: Hook });

interface GuardOptions extends Rules {
  /** Blocks nothing and fails nothing. Prints each effect, and the rules that would allow it. The effects do happen. */
  report?: boolean | undefined;
}

/** The session is stored on the global object, because `import` and `require` each load an instance of this module. */
const SESSION = Symbol.for('fakethrough.guard');
const realm = globalThis as { [SESSION]?: Session; fetch?: unknown };

/**
 * Blocks every write, child process, connection and signal that `rules` do not allow, and fails the test that caused it.
 * Call it once, in a setup file. A later call replaces the rules.
 *
 * @example
 * guard({ beforeEach, afterEach, afterAll }, { write: ['out'], spawn: ['git'] });
 */
export function guard(hooks: Hooks, rules: GuardOptions = {}): void {
  withoutFakes(() => {
    const read = (name: string) => readHook('guard()', 'guard({ beforeEach, afterEach, afterAll })', hooks, name);
    const lastHook = (hooks as { afterAll?: unknown } | undefined)?.afterAll ? 'afterAll' : 'after';
    const adders = { beforeEach: read('beforeEach'), afterEach: read('afterEach'), afterAll: read(lastHook) };
    const options: GuardOptions = readRules('guard()', rules, ['report']);

    const interceptors = loadInterceptors();
    const failures = new Failures(!!options.report);
    failures.addHooks(adders);
    const session = new Session(options, new Folders(interceptors.resolvePath), failures);
    Object.defineProperty(realm, SESSION, { value: session, configurable: true });
    interceptors.watchFetch(realm);
    interceptors.setListener(session);
  });
}

/**
 * Allows more side effects. They stay allowed for the enclosing `scope` or `isolate`, else for the running test, else
 * for the rest of the file. Inside `isolate`, only that isolate's code is allowed them.
 *
 * @example
 * using database = allow({ connect: ['localhost:5432'] });
 */
export function allow(rules: Rules): Handle {
  return withoutFakes(() => {
    const session = realm[SESSION];
    let isActive = true;
    const restore = (): void => {
      isActive = false;
      withoutFakes(() => session?.allowances.delete(allowance));
    };
    const allowance: Allowance = {
      rules: readRules('allow()', rules),
      restore,
      isVisible: () => isVisible?.() ?? true,
    };
    const isVisible = getLiveState()?.addToScope(allowance);
    session?.allowances.add(allowance);
    if (!isVisible) session?.violationHandler.endWithTest(allowance);
    return {
      restore,
      [DISPOSE]: restore,
      label: `allow({ ${Object.keys(allowance.rules).join(', ')} })`,
      get active() {
        return isActive;
      },
    } as Handle;
  });
}
