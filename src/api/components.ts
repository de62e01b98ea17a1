// A fake that stands for a React component.

import { Signal } from '../answers/signals.js';
import { FakerError } from '../base/errors.js';
import { type AnyFunction, apply, create } from '../base/intrinsics.js';
import { isFunction, isObject } from '../base/values.js';
import type { Fake } from '../core/calls/fake.js';
import { instanceRendering, isClassComponent, shownAs } from '../hosts/index.js';
import { allExports } from '../modules/opened.js';

/** `inner` is the function or the class inside the `memo` or the `forwardRef` that `fake` is for. */
export function standForComponent(fake: Fake, inner: unknown): void {
  const { answer } = fake;
  fake.rendersAnswer = !isClassComponent(inner);
  if (fake.rendersAnswer && isClassComponent(answer)) fake.answer = () => answer;
}

/** What React gets for the answer of a fake that stands on the function inside a `memo` or a `forwardRef`. */
export function asRendered(answer: unknown, args: unknown[]): unknown {
  const shown = shownAs(answer, args, allExports);
  if (shown) return shown.node;
  const fix = "To replace the component, use fakeProps(), or the option on: 'get'.";
  throw new FakerError('NO_EFFECT', `The fake of a memo or a forwardRef gave a class or a lazy component. ${fix}`);
}

/** React calls a class with `new`. A blank instance, which another class would get, would render the real thing. */
export function constructComponent(fake: unknown, args: unknown[], type: AnyFunction): unknown {
  const answer = isFunction(fake) ? apply(fake, create(type.prototype), args) : fake;
  if (answer instanceof Signal || (isObject(answer) && 'render' in answer && !('$$typeof' in answer))) return answer;
  if (!isFunction(fake)) return instanceRendering(type, answer);
  const { name } = type;
  const fix = `Use fakeProps(holder, { ${name}: fake }), or faker(${name}.prototype, 'render', fake).`;
  throw new FakerError('NO_EFFECT', `${name} is a class component, so a function cannot be its fake. ${fix}`);
}
