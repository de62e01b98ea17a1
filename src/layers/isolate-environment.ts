// Gives an isolate an environment of its own, which the child processes that it starts inherit.

import { PASS } from '../answers/signals.js';
import { withProperty } from '../base/descriptor.js';
import {
  append,
  each,
  get,
  globals,
  loadBuiltin,
  nativeProcess,
  SafeWeakMap,
  testProcess,
} from '../base/intrinsics.js';
import { isFunction, isObject } from '../base/values.js';
import { Fake, type Settings } from '../calls/fake.js';
import { Setup } from '../lifetime/handle.js';
import type { Scope } from '../lifetime/scope.js';
import { Overlay } from '../places/private-environment.js';
import { Property } from '../places/property.js';
import { namesIn } from '../places/variable.js';
import { memberAt } from './member.js';

interface Private {
  readonly overlay: Overlay;
  readonly setup: Setup;
  users: number;
}

const INNER: Settings = { propagate: false, strict: false, record: false, verify: false };

/** By isolate, and by the object that stands for its `process.env`. */
const environments = new SafeWeakMap<object, Private>();

export function isOverlay(env: object): boolean {
  return environments.has(env);
}

/** The environment of `isolate`. It is made on first use, and lasts until the isolate and `user` have ended. */
export function overlayOf(isolate: Scope, user: Setup): Overlay {
  const known = environments.get(isolate);
  return use(known?.users && known.overlay.env === testProcess.env ? known : install(isolate), user);
}

function use(environment: Private, user: Setup): Overlay {
  environment.users++;
  append(user.undo, () => --environment.users || environment.setup.end());
  return environment.overlay;
}

function install(isolate: Scope): Private {
  const setup = new Setup(isolate);
  const overlay = setup.run(() => {
    // If an outer isolate got its environment later, that would be the newer layer, and would hide this one.
    const outer = isolate.parent?.view;
    const around = outer && environments.get(outer);
    if (outer) use(around?.users ? around : install(outer), setup);
    return putInPlace(new Overlay(testProcess.env), setup);
  });
  const environment = { overlay, setup, users: 0 };
  environments.set(isolate, environment).set(overlay.env, environment);
  if (isolate.open) {
    const own = new Setup(isolate);
    use(environment, own);
    isolate.fakes.set({ restore: () => own.end() }, true);
  }
  return environment;
}

function putInPlace(overlay: Overlay, setup: Setup): Overlay {
  for (const holder of each(testProcess === nativeProcess ? [testProcess] : [testProcess, nativeProcess])) {
    const place = new Property(holder, 'env');
    const member = memberAt(place);
    setup.keep(member, member.addFloor(setup.view, place.stateOf(overlay.env)));
  }
  for (const { holder, key, answer } of each(readersOfNativeEnvironment())) {
    if (!isObject(holder) || !isFunction(get(holder, key))) continue;
    const member = memberAt(new Property(holder, key));
    setup.keep(member, member.addAsk(setup.view, new Fake(answer, INNER, key, () => key), 'call', undefined));
  }
  return overlay;
}

/**
 * Newer versions of Node, and Deno, build a child's environment from the native one, past
 * `process.env`. Every child passes one of these, however its caller got hold of `spawn`.
 */
function readersOfNativeEnvironment(): { holder: unknown; key: string; answer: unknown }[] {
  let synchronous: unknown;
  try {
    const { binding } = nativeProcess as unknown as { binding(name: string): unknown };
    // The deprecation is not the user's, and under `--throw-deprecation` it would end the process.
    synchronous = withProperty(nativeProcess, 'noDeprecation', true, () => binding('spawn_sync'));
  } catch {
    // Bun, and Node under its permission model, refuse this. Both read `process.env`.
  }
  return [
    { holder: loadBuiltin('child_process').ChildProcess.prototype, key: 'spawn', answer: passEnvironment },
    { holder: synchronous, key: 'spawn', answer: passEnvironment },
    { holder: get(globals, 'Deno')?.env, key: 'toObject', answer: () => ({ ...testProcess.env }) },
  ];
}

function passEnvironment(options: { env?: unknown; envPairs?: string[] }): unknown {
  // Under its permission model Node reads `process.env`, and adds its own flags to `NODE_OPTIONS`.
  if (options.env || !options.envPairs || nativeProcess.permission) return PASS;
  const { env } = testProcess;
  options.envPairs = [];
  for (const name of each(namesIn(env))) append(options.envPairs, `${name}=${env[name]}`);
  return PASS;
}
