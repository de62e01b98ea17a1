import { REMOVE } from '../answers/signals.js';
import { append, each, SafeWeakMap } from '../base/collections.js';
import { type Descriptor, holding } from '../base/descriptor.js';
import { globals, is } from '../base/intrinsics.js';
import { originalOf } from '../base/original.js';
import { type Accessors, type OpenedModule, REGISTRY, type Registry } from '../base/registry.js';
import { isFunction, peek } from '../base/values.js';
import { Place } from './place.js';

/** A top-level variable of a module that a plugin has opened up. */
export class Binding extends Place {
  override fixed = 'a variable of a module';
  declare readonly holder: Accessors;

  /** After `export default name`, the default export is a copy, and `twin` is the variable `name`. */
  constructor(
    accessors: Accessors,
    key: PropertyKey,
    readonly twin: Accessors | undefined,
  ) {
    super(accessors, key);
    // One variable can be exported under many names.
    this.identity = undefined;
  }

  read(): Descriptor | undefined {
    return holding(this.holder[0]());
  }

  write(descriptor: Descriptor | undefined): void {
    this.holder[1](descriptor?.value);
  }

  override descriptorFor(value: unknown): Descriptor | undefined {
    if (value !== REMOVE) return holding(value);
    throw this.refuse('LOCKED', 'the exports of a module cannot be removed. Set it to undefined.');
  }
}

export function registry(): Registry | undefined {
  return (globals as { [REGISTRY]?: Registry })[REGISTRY];
}

const listed = new SafeWeakMap<object, Accessors[]>();
const byExports = new SafeWeakMap<object, OpenedModule>();
let indexed = 0;

/** The accessors are made once, since they are the identity of a place. */
function variablesOf(module: OpenedModule): Accessors[] {
  if (!listed.has(module)) listed.set(module, module.variables());
  return listed.get(module) as Accessors[];
}

/** A name may turn out to be a type, or not to be set yet. */
function currentValue(accessors: Accessors): unknown {
  try {
    return accessors[0]();
  } catch {
    return undefined;
  }
}

export function isAssignable(accessors: Accessors): boolean {
  try {
    accessors[1](accessors[0]());
    return true;
  } catch {
    return false;
  }
}

/** The exported variables that hold `wanted`, or a dummy of it. They go by `key` in messages. */
export function bindingsHolding(wanted: unknown, key: PropertyKey): Binding[] {
  const found: Binding[] = [];
  for (const module of each(registry()?.modules ?? [])) {
    const variables = variablesOf(module);
    for (let position = 0; position < module.exported; position++) {
      const accessors = variables[position] as Accessors;
      if (!is(originalOf(currentValue(accessors)), wanted) || !isAssignable(accessors)) continue;
      append(found, new Binding(accessors, key, variables[accessors[2] ?? -1]));
    }
  }
  return found;
}

/** The variables of the project's own modules, exported or not, whose values pass `test`. */
export function ownVariables(test: (value: unknown) => boolean): Accessors[] {
  const found: Accessors[] = [];
  for (const module of each(registry()?.modules ?? [])) {
    for (const accessors of each(module.own ? variablesOf(module) : [])) {
      if (test(currentValue(accessors))) append(found, accessors);
    }
  }
  return found;
}

/** The variables that a compiler has assigned to `exports[key]`. Calls inside its file go to those. */
export function bindingsBehind(exports: object, key: PropertyKey): Binding[] {
  const modules = registry()?.modules;
  if (!modules) return [];
  for (; indexed < modules.length; indexed++) {
    const module = modules[indexed] as OpenedModule;
    if (module.exports) byExports.set(module.exports, module);
  }
  const module = byExports.get(exports);
  const found: Binding[] = [];
  for (const entry of each(module?.keys ?? [])) {
    const accessors = variablesOf(module as OpenedModule)[entry[1]] as Accessors;
    if (entry[0] !== key) continue;
    const value = originalOf(currentValue(accessors));
    // `export default name` copies a value, which then has no more to do with `name`.
    const isSame = is(value, originalOf(peek(exports, key))) && (key !== 'default' || isFunction(value));
    if (isSame && isAssignable(accessors)) append(found, new Binding(accessors, key, undefined));
  }
  return found;
}
