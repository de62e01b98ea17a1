import { getDescriptor } from '../../base/descriptor.js';
import {
  bind,
  getPrototypeOf,
  getTypeTag,
  globals,
  isArray,
  isExtensible,
  isView,
  toStringTag,
} from '../../base/primordials.js';
import { enumerableKeys, isFunction, isObject } from '../../base/values.js';
import type { Host } from './host.js';

const nothing = (): undefined => undefined;

export function createBrowserHost(): Host {
  // Zone.js may have replaced the global `Promise`.
  const NativePromise = (async () => {})().constructor;
  const page = globals as unknown as Partial<EventTarget>;
  return {
    isProxy: nothing,
    isMap: (value): value is Map<unknown, unknown> => getTypeTag(value) === '[object Map]',
    isPromise: (value): value is Promise<unknown> =>
      isObject(value) && getPrototypeOf(value) === NativePromise.prototype,
    isGeneratorFunction: (value) => /GeneratorFunction]$/.test(getTypeTag(value)),
    isModuleNamespaceObject: (value) =>
      isObject(value) &&
      !isExtensible(value) &&
      getPrototypeOf(value) === null &&
      getDescriptor(value, toStringTag)?.value === 'Module',
    inspect: (value) => inspect(value, 2),

    equalContents(expected, actual, equal) {
      const contents = getContents(expected);
      return contents !== undefined && equal(contents, getContents(actual));
    },

    runAfterReturn: bind(globals.queueMicrotask, globals),
    createAsyncStorage: undefined,
    warn: (message, type, code) => globals.console.warn(`[${code}] ${type}: ${message}`),
    listenForExit: (listener, listening) =>
      page[listening ? 'addEventListener' : 'removeEventListener']?.('pagehide', listener),

    getBuiltinName: nothing,
    listBuiltins: () => [],
    getBuiltinImportUpdater: nothing,
    requireCache: () => ({}),
  };
}

/** Returns `undefined` for a value that is compared by identity, such as an element or a function. */
function getContents(value: object): unknown[] | undefined {
  const kind = getTypeTag(value).slice('[object '.length, -1);
  if (isView(value)) return [...new Uint8Array(value.buffer, value.byteOffset, value.byteLength)];
  if (kind === 'ArrayBuffer') return [...new Uint8Array(value as ArrayBuffer)];
  if (/^(Date|Number|Boolean|BigInt)$/.test(kind)) return [value.valueOf()];
  if (/^(Error|RegExp|URL|String)$/.test(kind)) return [`${value}`, { ...value }];
  return /^(Map|Set|Headers|FormData|URLSearchParams)$/.test(kind) ? [...(value as Iterable<unknown>)] : undefined;
}

/** A small version of `util.inspect`. It runs no getters. */
function inspect(value: unknown, depth: number): string {
  if (typeof value === 'string')
    return `'${JSON.stringify(value.slice(0, 80)).slice(1, -1).replaceAll('\\"', '"')}'${value.length > 80 ? '…' : ''}`;
  if (isFunction(value)) return `[Function: ${value.name || '(anonymous)'}]`;
  if (!isObject(value)) return typeof value === 'bigint' ? `${value}n` : String(value);
  if (/^\[object (Date|Error|RegExp|URL)]$/.test(getTypeTag(value))) return `${value}`;
  const type = getDescriptor(getPrototypeOf(value) ?? {}, 'constructor')?.value;
  const name = isFunction(type) ? type.name : 'Object';
  if (depth === 0) return `[${name}]`;
  const keys = enumerableKeys(value);
  const items = keys.slice(0, 10).map((key) => {
    const found = getDescriptor(value, key);
    const text = found?.get ? '[Getter]' : inspect(found?.value, depth - 1);
    return isArray(value) ? text : `${String(key)}: ${text}`;
  });
  const inside = items.length > 0 ? ` ${items.join(', ')}${keys.length > 10 ? ', …' : ''} ` : '';
  return isArray(value) ? `[${inside}]` : `${name === 'Object' ? '' : `${name} `}{${inside}}`;
}
