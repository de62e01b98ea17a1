// What React takes for a component, beyond a plain function. The library never imports React.

import { describe } from '../../base/descriptor.js';
import { type AnyFunction, apply } from '../../base/intrinsics.js';
import { isFunction, isObject } from '../../base/values.js';

const [MEMO, FORWARD_REF, LAZY] = ['memo', 'forward_ref', 'lazy'].map((name) => Symbol.for(`react.${name}`));

function kindOf(value: unknown): unknown {
  return typeof value === 'object' && value !== null ? describe(value, '$$typeof')?.value : undefined;
}

export interface Wrapped {
  readonly holder: Record<string, unknown>;
  readonly key: 'type' | 'render';
}

/** Where a `memo` or a `forwardRef` keeps its function. */
export function functionOfComponent(value: unknown): Wrapped | undefined {
  const kind = kindOf(value);
  if (kind !== MEMO && kind !== FORWARD_REF) return undefined;
  const holder = value as Wrapped['holder'];
  return kind === MEMO ? (functionOfComponent(holder.type) ?? { holder, key: 'type' }) : { holder, key: 'render' };
}

export function isClassComponent(value: unknown): value is AnyFunction {
  return isFunction(value) && !!value.prototype?.isReactComponent;
}

/**
 * What a component returns in order to show `answer`, which may itself be a component.
 * `exports` are searched for React, since only an element can show a class.
 */
export function shownAs(answer: unknown, args: unknown[], exports: () => unknown[]): { node: unknown } | undefined {
  const wrapped = functionOfComponent(answer);
  const component = wrapped ? wrapped.holder[wrapped.key] : answer;
  if (!isClassComponent(component) && kindOf(component) !== LAZY) {
    return { node: isFunction(component) ? apply(component, undefined, args) : answer };
  }
  const react = exports().find((one) => isObject(one) && describe(one, 'createElement') && describe(one, 'forwardRef'));
  return react ? { node: (react as { createElement: AnyFunction }).createElement(answer, args[0]) } : undefined;
}

/** An instance for React that has none of the class's life cycle, and renders `node`. */
export function instanceRendering(type: AnyFunction, node: unknown): object {
  let base = type.prototype;
  while (!describe(base, 'isReactComponent')) base = Object.getPrototypeOf(base);
  return Object.assign(Object.create(base), { render: () => node });
}
