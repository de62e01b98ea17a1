// What React takes for a component, beyond a plain function. The library never imports React.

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

/** Where a `memo` or a `forwardRef` keeps its function. */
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
 * What a component returns in order to show `answer`, which may itself be a component.
 * `exports` are searched for React, since only an element can show a class, or give a function hooks of its own.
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

/** A component for each function, which hands it the props and the ref as they came. */
function wrapInComponent(render: AnyFunction): unknown {
  if (!components.has(render))
    components.set(render, ({ args }: { args: unknown[] }) => apply(render, undefined, args));
  return components.get(render);
}

/** A component suspends by throwing a promise, or the error that `use` has for that. */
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

/** An instance for React that has none of the class's life cycle, and renders `node`. */
export function createInstanceThatRenders(type: AnyFunction, node: unknown): object {
  let base = type.prototype;
  while (!getDescriptor(base, 'isReactComponent')) base = Object.getPrototypeOf(base);
  return Object.assign(Object.create(base), { render: () => node });
}
