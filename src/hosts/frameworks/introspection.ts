// What tools do with any object that they are handed. A double must not take that for a use by the code under test.

import { some } from '../../base/collections.js';
import { ASYNC_DISPOSE, DISPOSE } from '../../base/dispose.js';
import { regexpExec, toStringTag } from '../../base/primordials.js';
import { INSPECT } from '../runtime/current-host.js';

/**
 * Read to see what kind of thing this is: by `await`, JSON, Node, the matchers, their printers, React, Vue and Angular.
 */
const INTROSPECTION_KEYS =
  /^(then|toJSON|inspect|asymmetricMatch|toAsymmetricMatcher|nodeType|nodeName|tagName|hasAttribute|isSinonProxy|_isMockFunction|_isBuffer|\$\$typeof|(__|@@|\u0275).*)$/;

/** Called by the containers of NestJS and Angular on whatever has them. */
const LIFECYCLE =
  /^(onModule(Init|Destroy)|onApplication(Bootstrap|Shutdown)|beforeApplicationShutdown|ng(On(Init|Changes|Destroy)|DoCheck|After(Content|View)(Init|Checked)))$/;

export function isIntrospectionKey(key: PropertyKey): boolean {
  return typeof key === 'symbol'
    ? key !== DISPOSE && key !== ASYNC_DISPOSE
    : !!regexpExec(INTROSPECTION_KEYS, key as string);
}

export function isLifecycleHook(key: PropertyKey): boolean {
  return typeof key === 'string' && !!regexpExec(LIFECYCLE, key);
}

const PRINTER_KEYS: PropertyKey[] = [Symbol.iterator, Symbol.toPrimitive, toStringTag, INSPECT, 'asymmetricMatch'];

/** A member through which a printer or a matcher would run a class's own code. */
export function isPrinterKey(key: PropertyKey): boolean {
  return some(PRINTER_KEYS, (protocol) => protocol === key);
}

/** The paths that belong to the spy API of Sinon or Jasmine, such as `send.calledOnce` and `send.and.returnValue`. */
const SPY_API =
  /\.((notC|neverC|alwaysC|c)alled([A-Z]\w*)?|callCount|(first|second|third|last)Call|getCalls?|(first|last)Arg|returned|alwaysReturned|threw|alwaysThrew|(return|this)Values|callsFake|withArgs|resetHistory|on(First|Second|Third)Call|and\.(returnValues?|callFake|callThrough|throwError|resolveTo|rejectWith))$/;

export function isSpyApi(path: string): boolean {
  return !!regexpExec(SPY_API, path);
}
