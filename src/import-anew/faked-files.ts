// Which modules have a fake in place that a new copy of them would lack.

import { getDescriptor } from '../base/descriptor.js';
import { getOriginal } from '../base/original.js';
import { ownKeys } from '../base/primordials.js';
import { isFunction, isObject } from '../base/values.js';
import { getFakedKeys, hasFakedProperties } from '../core/layers/faked-property.js';
import { getBuiltinName, isProxy } from '../hosts/runtime/current-host.js';
import type { RequiredModule } from '../hosts/runtime/host.js';
import { loadBuiltin, testProcess } from '../hosts/runtime/native.js';
import { listInstrumentedModules, readBinding } from '../modules/instrumented.js';
import { findExportingModule, listRequiredModules } from '../modules/loaded.js';
import { listGlobalObjects } from '../modules/search.js';

const isFaked = (value: unknown): boolean => isObject(value) && getFakedKeys(value).length > 0;

/** An exported object or class with a fake on a member. One that all code shares says nothing of its exporter. */
function holdsFake(given: unknown): given is object {
  const value = getOriginal(given);
  if (!isObject(value) || !(isFaked(value) || (isFunction(value) && isFaked(getDescriptor(value, 'prototype')?.value))))
    return false;
  return !getBuiltinName(value) && value !== testProcess.env && !listGlobalObjects().includes(value);
}

function membersOf(exports: unknown): unknown[] {
  if (!isObject(exports) || isProxy(getOriginal(exports))) return [];
  return ownKeys(exports).map((key) => getDescriptor(exports, key)?.value);
}

/** Their URLs. Of several that export one faked object, it is that of the first to run, which has made it. */
export function fakedFiles(): string[] {
  if (!hasFakedProperties()) return [];
  const [files, seen] = [new Set<string>(), new Set<unknown>()];
  const isFirstWith = (values: unknown[]): boolean => {
    const before = seen.size;
    for (const value of values) if (holdsFake(value)) seen.add(getOriginal(value));
    return seen.size > before;
  };

  const visited = new Set<RequiredModule>();
  const visit = (module: RequiredModule): void => {
    if (visited.has(module)) return;
    visited.add(module);
    module.children?.forEach(visit);
    const { exports, filename } = module;
    if (filename && (isFirstWith([exports, ...membersOf(exports)]) || isFaked(module))) files.add(filename);
  };
  listRequiredModules().forEach(visit);

  for (const module of listInstrumentedModules()) {
    // A copy of CommonJS has the name of the file that it was made from.
    if (module.exports && !findExportingModule(module.exports)) continue;
    const values = Array.from({ length: module.exported }, (_, position) => readBinding(module, position));
    if (isFirstWith(values) || getFakedKeys(module).some((position) => Number(position) < module.exported))
      files.add(module.url);
  }
  const { isAbsolute } = loadBuiltin('path');
  return [...files].map((file) => (isAbsolute(file) ? loadBuiltin('url').pathToFileURL(file).href : file));
}
