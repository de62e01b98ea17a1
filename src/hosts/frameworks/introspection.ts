// Tools read certain properties of any object that they are given. A double must not treat those reads as uses by the
// code under test.

import { some } from '../../base/collections.js';
import { ASYNC_DISPOSE, DISPOSE } from '../../base/dispose.js';
import { regexpExec, toStringTag } from '../../base/primordials.js';
import { INSPECT } from '../runtime/current-host.js';

/** Read to detect an object's type, by `await`, JSON, Node, matchers and their printers, React, Vue and Angular. */
const INTROSPECTION_KEYS =
  /^(then|toJSON|inspect|asymmetricMatch|toAsymmetricMatcher|nodeType|nodeName|tagName|hasAttribute|isSinonProxy|_isMockFunction|_isBuffer|\$\$typeof|(__|@@|\u0275).*)$/;

/** The NestJS and Angular containers call these methods on any provider that has them. */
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

/** True for a key through which a printer or a matcher would run the real class's code. */
export function isPrinterKey(key: PropertyKey): boolean {
  return some(PRINTER_KEYS, (protocol) => protocol === key);
}

/** The paths that belong to the spy API of Sinon or Jasmine, such as `send.calledOnce` and `send.and.returnValue`. */
const SPY_API =
  /\.((notC|neverC|alwaysC|c)alled([A-Z]\w*)?|callCount|(first|second|third|last)Call|getCalls?|(first|last)Arg|returned|alwaysReturned|threw|alwaysThrew|(return|this)Values|callsFake|withArgs|resetHistory|on(First|Second|Third)Call|and\.(returnValues?|callFake|callThrough|throwError|resolveTo|rejectWith))$/;

export function isSpyApi(path: string): boolean {
  return !!regexpExec(SPY_API, path);
}
