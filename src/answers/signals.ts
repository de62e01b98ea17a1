import { badArgumentError, FakerError } from '../base/errors.js';
import { freeze } from '../base/primordials.js';

/** A special return value such as `PASS` or `throws(error)`. It is an object, so that a constructor can return it. */
export class Signal<Kind extends string = string> {
  // A private field makes the type nominal, so that TypeScript accepts no ordinary object as a signal.
  declare private readonly brand: never;

  constructor(
    readonly kind: Kind,
    /** @internal */ readonly content?: unknown,
  ) {
    freeze(this);
  }
}

/**
 * Return this from a fake to fall through. The call goes to an older fake if there is one, and else to the original.
 *
 * @example
 * using exists = faker(fs, 'existsSync', (path) => (path === 'app.conf' ? true : PASS));
 */
export const PASS: Signal<'pass'> = new Signal('pass');

/**
 * Makes `fakeProps` delete a key, `fakeEnv` unset a variable, and `importAnew` treat a module as not installed.
 *
 * @example
 * using offline = fakeProps(globalThis, { fetch: REMOVE });
 */
export const REMOVE: Signal<'remove'> = new Signal('remove');

/**
 * Matches any remaining arguments, or none. It must be the last item of an argument list in a `mapping`.
 *
 * @example
 * using read = faker(fs, 'readFileSync', mapping([[['app.conf', REST], 'debug=1']]));
 */
export const REST: Signal<'rest'> = new Signal('rest');

export function misplacedRestError(where = ''): FakerError {
  return new FakerError(
    'INVALID_ARGUMENT',
    `${where}REST is allowed only as the last item of a mapping's argument list, as in [[first, REST], answer].`,
  );
}

/** Throws if `answer` is `REST` or `REMOVE`, which a fake cannot return. */
export function checkAnswer(caller: string | (() => string), answer: unknown): void {
  if (answer !== REST && answer !== REMOVE) return;
  const name = typeof caller === 'string' ? caller : caller();
  if (answer === REST) throw misplacedRestError(`${name} got REST. `);
  throw badArgumentError(name, 'a fake or a return value (REMOVE is for fakeProps and fakeEnv)', answer);
}

function createErrorSignal<Kind extends string>(kind: Kind, given: unknown[]): Signal<Kind> {
  if (given.length === 0) throw badArgumentError(`${kind}()`, 'the error that the caller should get', undefined);
  return new Signal(kind, given[0]);
}

/**
 * Makes the call throw `error`. A plain `throw` inside a fake does not do that: it falls through.
 *
 * @example
 * using read = faker(fs, 'readFileSync', throws(new Error('disk failed')));
 */
export function throws(...given: [error: unknown]): Signal<'throws'> {
  return createErrorSignal('throws', given);
}

/**
 * Makes the call return a promise that is rejected with `error`. Each call gets a new promise.
 *
 * @example
 * using read = faker(fs.promises, 'readFile', rejects(new Error('disk failed')));
 */
export function rejects(...given: [error: unknown]): Signal<'rejects'> {
  return createErrorSignal('rejects', given);
}
