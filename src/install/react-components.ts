// Adapts fakes to React: faked components, and faked hooks that suspend.

import { Signal } from '../answers/signals.js';
import { SafeWeakMap } from '../base/collections.js';
import { FakerError } from '../base/errors.js';
import { type AnyFunction, apply, create } from '../base/primordials.js';
import { isClass, isFunction, isObject } from '../base/values.js';
import { constructWithFake } from '../core/calls/construct.js';
import { NO_FRAMEWORK_HOOKS } from '../core/calls/conventions.js';
import type { FrameworkHooks, Settings } from '../core/calls/fake.js';
import {
  createInstanceThatRenders,
  isClassComponent,
  isLifecycleStatic,
  isSuspenseSignal,
  toReactNode,
} from '../hosts/frameworks/react.js';
import { listAllExports } from '../modules/instrumented.js';

export const REACT_SUPPORT: Pick<FrameworkHooks, 'construct' | 'isControlFlow' | 'findStaticOwner'> = {
  construct(fake, args, original, newTarget) {
    const isForComponent = isClassComponent(original) && !(isFunction(fake) && isClass(fake));
    return isForComponent
      ? constructComponent(fake, args, original, newTarget)
      : constructWithFake(fake, args, original, newTarget);
  },
  isControlFlow: isSuspenseSignal,
  findStaticOwner(fake, key, original) {
    if (!isLifecycleStatic(key) || !isClassComponent(original))
      return NO_FRAMEWORK_HOOKS.findStaticOwner(fake, key, original);
    // The real lifecycle methods would run on state that the fake never set, so they are turned off. A function or a
    // signal may fall through to the real class, which still needs them.
    if (isFunction(fake)) return isClass(fake) ? fake : undefined;
    return fake instanceof Signal ? undefined : noLifecycle;
  },
};

function noLifecycle(): void {}

/** Adjusts a fake for a `memo` or a `forwardRef`. `inner` is the function or class that it wraps. */
export function adaptToComponent(
  answer: unknown,
  settings: Settings,
  inner: unknown,
): { answer: unknown; settings: Settings } {
  if (isClassComponent(inner)) return { answer, settings };
  return {
    answer: isClassComponent(answer) ? () => answer : answer,
    settings: { ...settings, frameworkHooks: { ...settings.frameworkHooks, transformAnswer: renderAnswer } },
  };
}

/** Converts the result of a fake on a `memo` or a `forwardRef` into a React node. */
function renderAnswer(answer: unknown, args: unknown[]): unknown {
  const rendered = toReactNode(answer, args, listAllExports);
  if (rendered) return rendered.node;
  const fix = "To replace the component, use fakeProps(), or the option on: 'get'.";
  throw new FakerError(
    'NO_EFFECT',
    `The fake of a memo or a forwardRef returned a class or a lazy component, which cannot be rendered there. ${fix}`,
  );
}

const rejectedFakes = new SafeWeakMap<object, true>();

/** React calls a class component with `new`. The usual empty instance would still have the real `render` method. */
function constructComponent(fake: unknown, args: unknown[], type: AnyFunction, newTarget: AnyFunction): unknown {
  // To build an error's component stack, React constructs each class again without props. The fake must not see that.
  if (isFunction(fake) && args.length === 0 && rejectedFakes.has(fake)) return createInstanceThatRenders(type, null);
  const answer = isFunction(fake) ? apply(fake, create(newTarget.prototype), args) : fake;
  if (answer instanceof Signal || (isObject(answer) && 'render' in answer && !('$$typeof' in answer))) return answer;
  if (!isFunction(fake)) return createInstanceThatRenders(type, answer);
  rejectedFakes.set(fake, true);
  const { name } = type;
  const fix = `Use fakeProps(module, { ${name}: fake }), or faker(${name}.prototype, 'render', fake).`;
  throw new FakerError('NO_EFFECT', `${name} is a class component, so a function cannot be its fake. ${fix}`);
}
