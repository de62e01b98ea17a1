import { badArgumentError, FakerError } from '../base/errors.js';
import { freeze } from '../base/primordials.js';

/** An answer that is an order to the library. It is an object so that a constructor can return it. */
export class Signal<Kind extends string = string> {
  // A private member makes the type nominal: no ordinary value passes for a signal.
  declare private readonly brand: never;

  constructor(
    readonly kind: Kind,
    /** @internal */ readonly content?: unknown,
  ) {
    freeze(this);
  }
}

/**
 * The answer with which a fake declines: the call goes on to an older fake, else to the original.
 *
 * @example
 * using exists = faker(fs, 'existsSync', (path) => (path === 'app.conf' ? true : PASS));
 */
export const PASS: Signal<'pass'> = new Signal('pass');

/**
 * The value with which `fakeProps` deletes a key and `fakeEnv` unsets a variable.
 *
 * @example
 * using offline = fakeProps(globalThis, { fetch: REMOVE });
 */
export const REMOVE: Signal<'remove'> = new Signal('remove');

/**
 * As the last item of a `mapping`'s argument list: any further arguments, or none.
 *
 * @example
 * using read = faker(fs, 'readFileSync', mapping([[['app.conf', REST], 'debug=1']]));
 */
export const REST: Signal<'rest'> = new Signal('rest');

export function misplacedRestError(where = ''): FakerError {
  return new FakerError(
    'INVALID_ARGUMENT',
    `${where}REST stands only as the last item of a mapping's argument list, as in [[first, REST], answer].`,
  );
}

/** Throws if `answer` is a signal that no fake can give. */
export function checkAnswer(caller: string | (() => string), answer: unknown): void {
  if (answer !== REST && answer !== REMOVE) return;
  const name = typeof caller === 'string' ? caller : caller();
  if (answer === REST) throw misplacedRestError(`${name} got REST. `);
  throw badArgumentError(name, 'a fake or an answer (REMOVE is for fakeProps)', answer);
}

function createErrorSignal<Kind extends string>(kind: Kind, given: unknown[]): Signal<Kind> {
  if (given.length === 0) throw badArgumentError(`${kind}()`, 'the error that the caller should get', undefined);
  return new Signal(kind, given[0]);
}

/**
 * The answer that throws `error` at the caller. A fake that itself throws only declines.
 *
 * @example
 * using read = faker(fs, 'readFileSync', throws(new Error('disk failed')));
 */
export function throws(...given: [error: unknown]): Signal<'throws'> {
  return createErrorSignal('throws', given);
}

/**
 * The answer that gives the caller a promise rejected with `error`, made anew at each call.
 *
 * @example
 * using read = faker(fs.promises, 'readFile', rejects(new Error('disk failed')));
 */
export function rejects(...given: [error: unknown]): Signal<'rejects'> {
  return createErrorSignal('rejects', given);
}
