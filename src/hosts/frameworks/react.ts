// Recognizes React's `memo`, `forwardRef` and class components. The library never imports React.

import { SafeWeakMap } from '../../base/collections.js';
import { getDescriptor } from '../../base/descriptor.js';
import { type AnyFunction, apply, regexpExec } from '../../base/primordials.js';
import { isFunction, isObject, isThenable, tryGet } from '../../base/values.js';

const [MEMO, FORWARD_REF, LAZY] = ['memo', 'forward_ref', 'lazy'].map((name) => Symbol.for(`react.${name}`));

function getReactType(value: unknown): unknown {
  return typeof value === 'object' && value !== null ? getDescriptor(value, '$$typeof')?.value : undefined;
}

export interface RenderLocation {
  readonly owner: Record<string, unknown>;
  readonly key: 'type' | 'render';
}

/** Returns the object and key under which a `memo` or a `forwardRef` stores its render function. */
export function findRenderFunction(value: unknown): RenderLocation | undefined {
  const kind = getReactType(value);
  if (kind !== MEMO && kind !== FORWARD_REF) return undefined;
  const owner = value as RenderLocation['owner'];
  return kind === MEMO ? (findRenderFunction(owner.type) ?? { owner, key: 'type' }) : { owner, key: 'render' };
}

export function isClassComponent(value: unknown): value is AnyFunction {
  return isFunction(value) && !!value.prototype?.isReactComponent;
}

/**
 * Converts a fake's result, which may be a component, into something that React can render. It searches the loaded
 * `exports` for React, because only `createElement` can render a class or give a function its own hooks.
 */
export function toReactNode(answer: unknown, args: unknown[], exports: () => unknown[]): { node: unknown } | undefined {
  const wrapped = findRenderFunction(answer);
  const component = wrapped ? wrapped.owner[wrapped.key] : answer;
  const needsElement = isClassComponent(component) || getReactType(component) === LAZY;
  if (!needsElement && !isFunction(component)) return { node: answer };
  const react = exports().find(
    (one) => isObject(one) && getDescriptor(one, 'createElement') && getDescriptor(one, 'forwardRef'),
  ) as React | undefined;
  if (needsElement) return react && { node: react.createElement(answer, args[0]) };
  const render = component as AnyFunction;
  return { node: react ? react.createElement(wrapInComponent(render), { args }) : apply(render, undefined, args) };
}

interface React {
  createElement(type: unknown, props: unknown): unknown;
}

const components = new SafeWeakMap<AnyFunction, object>();

/** Returns a stable component that calls `render` with the original props and ref. */
function wrapInComponent(render: AnyFunction): unknown {
  if (!components.has(render))
    components.set(render, ({ args }: { args: unknown[] }) => apply(render, undefined, args));
  return components.get(render);
}

/** A component suspends by throwing a promise, or the special error that `use` throws. */
export function isSuspenseSignal(thrown: unknown): boolean {
  const message = isObject(thrown) && tryGet(thrown, 'message');
  return (
    isThenable(thrown) ||
    (typeof message === 'string' && !!regexpExec(/^(Suspense Exception|Minified React error #460)/, message))
  );
}

export function isLifecycleStatic(key: PropertyKey): boolean {
  return key === 'getDerivedStateFromProps' || key === 'getDerivedStateFromError';
}

/** Returns a component instance that renders `node`, and has none of the class's lifecycle methods. */
export function createInstanceThatRenders(type: AnyFunction, node: unknown): object {
  let base = type.prototype;
  while (!getDescriptor(base, 'isReactComponent')) base = Object.getPrototypeOf(base);
  return Object.assign(Object.create(base), { render: () => node });
}
