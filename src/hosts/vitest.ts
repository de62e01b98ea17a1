// Vitest runs the project's modules by itself.

import { append } from '../base/collections.js';
import { get, globals, maps } from '../base/intrinsics.js';
import { isMap } from './node.js';

/** What those modules export. Only an internal of Vitest lists them. */
export function exportsInVitest(): unknown[] {
  const found: unknown[] = [];
  const modules: unknown = get(globals, '__vitest_worker__')?.evaluatedModules?.idToModuleMap;
  if (isMap(modules)) maps.forEach(modules, (module) => void append(found, module?.exports));
  return found;
}
