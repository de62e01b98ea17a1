// Gives an isolate an environment of its own, which the child processes that it starts inherit.

import { PASS } from './answers/signals.js';
import type { Scope } from './core/context.js';
import { Fake } from './core/fake.js';
import { Setup } from './core/handle.js';
import { memberAt } from './core/member.js';
import { append, each, loadBuiltin, nativeProcess, SafeWeakMap, testProcess } from './intrinsics.js';
import { Overlay } from './places/overlay.js';
import { Property } from './places/property.js';
import { namesIn } from './places/variable.js';
import { isFunction, isObject } from './values.js';

/** By the object that stands for `process.env`. */
const overlays = new SafeWeakMap<object, { overlay: Overlay; isolate: Scope }>();

export function overlayBehind(env: object): Overlay | undefined {
  return overlays.get(env)?.overlay;
}

/** Made on first use, and kept until the isolate ends. */
export function overlayOf(isolate: Scope, owner: Scope): Overlay {
  const known = overlays.get(testProcess.env);
  if (known?.isolate === isolate) return known.overlay;

  const overlay = new Overlay(testProcess.env);
  overlays.set(overlay.env, { overlay, isolate });
  const setup = new Setup(isolate.open ? isolate : owner);
  setup.run(() => {
    for (const holder of each([testProcess, nativeProcess])) {
      const place = new Property(holder, 'env');
      const member = memberAt(place);
      setup.keep(member, member.addFloor(isolate, place.stateOf(overlay.env)));
    }
    for (const holder of each(spawners())) {
      const member = memberAt(new Property(holder, 'spawn'));
      const fake = new Fake(passEnvironment, { record: false }, 'spawn');
      setup.keep(member, member.addAsk(isolate, fake, 'call', undefined));
    }
  });
  setup.scope?.fakes.set({ restore: () => setup.end() }, true);
  return overlay;
}

/**
 * Newer versions of Node build a child's environment from the native one, past `process.env`.
 * Every child is started through one of these two, however its caller got hold of `spawn`.
 */
function spawners(): object[] {
  const found: object[] = [];
  const add = (holder: unknown): unknown =>
    isObject(holder) && isFunction((holder as { spawn?: unknown }).spawn) && append(found, holder);
  add(loadBuiltin('child_process').ChildProcess.prototype);
  try {
    add((nativeProcess as unknown as { binding(name: string): unknown }).binding('spawn_sync'));
  } catch {
    // Bun, and Node under its permission model, refuse this. Both read `process.env`.
  }
  return found;
}

function passEnvironment(options: { env?: unknown; envPairs?: string[] }): unknown {
  if (options.env || !options.envPairs) return PASS;
  const { env } = testProcess;
  options.envPairs = [];
  for (const name of each(namesIn(env))) append(options.envPairs, `${name}=${env[name]}`);
  return PASS;
}
