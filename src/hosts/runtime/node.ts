import { subclassWithOwnMethods } from '../../base/collections.js';
import { bind, get, getPrototypeOf, getTypeTag, globals } from '../../base/primordials.js';
import type { Host } from './host.js';
import { loadBuiltin, nativeProcess } from './native.js';
import { getBuiltinImportUpdater, getBuiltinName, listBuiltins, requireCache } from './node-modules.js';

export function createNodeHost(): Host {
  const { inspect, isDeepStrictEqual, types } = loadBuiltin('util');
  const Storage = subclassWithOwnMethods(loadBuiltin('async_hooks').AsyncLocalStorage<unknown>);
  return {
    isProxy: types.isProxy,
    isMap: types.isMap as Host['isMap'],
    isPromise: types.isPromise,
    isGeneratorFunction: types.isGeneratorFunction,
    isModuleNamespaceObject: types.isModuleNamespaceObject,
    inspect: (value) =>
      inspect(value, { depth: 1, breakLength: Infinity, compact: true, maxArrayLength: 10, maxStringLength: 80 }),

    equalContents(expected, actual) {
      // Some versions of Node consider any two URLs deeply equal.
      if (getTypeTag(expected) === '[object URL]') return get(expected, 'href') === get(actual, 'href');
      if (getPrototypeOf(expected) === getPrototypeOf(actual)) return isDeepStrictEqual(expected, actual);
      try {
        // The values come from different realms. Their clones belong to the same realm.
        return isDeepStrictEqual(globals.structuredClone(expected), globals.structuredClone(actual));
      } catch {
        return false;
      }
    },

    runAfterReturn: bind(nativeProcess.nextTick, nativeProcess),
    createAsyncStorage: () => new Storage(),

    warn(message, type, code, isEnding) {
      if (!isEnding) return nativeProcess.emitWarning(message, type, code);
      // Node prints a warning only if the error belongs to its own realm.
      const NativeError = loadBuiltin('vm').runInThisContext('Error');
      nativeProcess.emit('warning', Object.assign(new NativeError(message), { name: type, code }));
    },

    listenForExit(listener, listening) {
      nativeProcess.off('exit', listener);
      if (listening) nativeProcess.on('exit', listener);
    },

    getBuiltinName,
    listBuiltins,
    getBuiltinImportUpdater,
    requireCache,
  };
}
