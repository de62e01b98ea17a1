import { REMOVE } from '../answers/signals.js';
import { append, each } from '../base/collections.js';
import { type Descriptor, holding } from '../base/descriptor.js';
import { get, globals, is } from '../base/intrinsics.js';
import { originalOf } from '../base/original.js';
import { type Accessors, REGISTRY, type Registry } from '../base/registry.js';
import { Place } from './place.js';

/** A top-level variable of a module that the load hook has opened up. */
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
  return get(globals, REGISTRY);
}

const modules: Accessors[][] = [];

/** The variables that hold `wanted`, or a dummy of it. They go by `key` in messages. */
export function bindingsHolding(wanted: unknown, key: PropertyKey): Binding[] {
  const loaded = registry()?.modules ?? [];
  while (modules.length < loaded.length) append(modules, (loaded[modules.length] as () => Accessors[])());
  const found: Binding[] = [];
  for (const variables of each(modules)) {
    for (const accessors of each(variables)) {
      try {
        const value = accessors[0]();
        if (!is(originalOf(value), wanted)) continue;
        accessors[1](value);
        append(found, new Binding(accessors, key, variables[accessors[2] ?? -1]));
      } catch {
        // The hook also lists names that turn out to be imports or types, which cannot be set.
      }
    }
  }
  return found;
}
