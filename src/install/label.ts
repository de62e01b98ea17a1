import { getDescriptor } from '../base/descriptor.js';
import { getPrototypeOf, globals } from '../base/primordials.js';
import { isFunction, isPrototype } from '../base/values.js';
import { formatValue, isModuleNamespaceObject } from '../hosts/runtime/current-host.js';
import { testProcess } from '../hosts/runtime/native.js';
import { getModuleName } from '../modules/module-names.js';
import { isEnvironment } from './finders.js';

/** A separate function, so that the closure keeps only its arguments alive. */
export function createLabel(target: object, key: PropertyKey): () => string {
  return () => `faker(${getTargetName(target)}, ${formatValue(key)})`;
}

/** Returns a short name for the target, for labels and error messages. */
export function getTargetName(target: object): string {
  if (isEnvironment(target)) return 'process.env';
  if (target === globals) return 'globalThis';
  if (target === testProcess) return 'process';
  if (isFunction(target)) return target.name || 'function';
  if (isPrototype(target)) return `${target.constructor.name}.prototype`;
  const module = getModuleName(target);
  if (module) return module;
  if (isModuleNamespaceObject(target)) return 'module';
  const tag = getDescriptor(target, Symbol.toStringTag)?.value;
  const type = getDescriptor(getPrototypeOf(target) ?? {}, 'constructor')?.value;
  const kind = isFunction(type) && type.name !== 'Object' ? type.name : 'object';
  return typeof tag === 'string' ? tag : kind;
}
