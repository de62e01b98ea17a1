import { REMOVE } from '../answers/signals.js';
import { append, filter, forEach, some } from '../base/collections.js';
import { type Descriptor, dataDescriptor } from '../base/descriptor.js';
import { getOriginal } from '../base/original.js';
import { is } from '../base/primordials.js';
import type { InstrumentedModule } from '../base/registry.js';
import { isFunction, tryGet } from '../base/values.js';
import { Place } from '../core/places/place.js';
import { createPropertyPlace, isLiveImport, prepareImportUpdate } from './import-bindings.js';
import { listInstrumentedModules, listModulesWithoutReloads, readBinding } from './instrumented.js';

/** A top-level binding of an instrumented module. */
export class Binding extends Place {
  override noAccessorReason = 'a variable of a module';
  declare readonly owner: InstrumentedModule;

  constructor(
    module: InstrumentedModule,
    readonly position: number,
    key: PropertyKey,
  ) {
    super(module, key);
    // One binding can be exported under several names.
    this.identity = position;
  }

  read(): Descriptor | undefined {
    return dataDescriptor(this.owner.access(this.position));
  }

  write(descriptor: Descriptor | undefined): void {
    const updateImports = prepareImportUpdate({
      owner: this.owner,
      key: this.key,
      replaced: dataDescriptor(readBinding(this.owner, this.position)),
    });
    this.owner.access(this.position, [descriptor?.value]);
    updateImports?.();
  }

  override createDescriptor(value: unknown): Descriptor | undefined {
    if (value !== REMOVE) return dataDescriptor(value);
    throw this.createError('LOCKED', "a module's export cannot be removed. Set it to undefined instead.");
  }

  get isAssignable(): boolean {
    try {
      this.owner.access(this.position, [this.owner.access(this.position)]);
      return true;
    } catch {
      return false;
    }
  }

  /** `export default name` creates a second binding. If this is that binding, returns the binding `name`. */
  get defaultSource(): Binding | undefined {
    const { defaultCopy } = this.owner;
    return defaultCopy?.[0] === this.position
      ? new Binding(this.owner, defaultCopy[1], this.key as PropertyKey)
      : undefined;
  }
}

/** Returns the exported bindings that hold `wanted` or a dummy of it. `key` is their name in error messages. */
export function findBindingsWithValue(
  wanted: unknown,
  key: PropertyKey,
  includesModule?: (module: InstrumentedModule) => unknown,
): Binding[] {
  const found: Binding[] = [];
  forEach(includesModule ? filter(listInstrumentedModules(), includesModule) : listInstrumentedModules(), (module) => {
    for (let position = 0; position < module.exported; position++) {
      if (is(getOriginal(readBinding(module, position)), wanted) && !isLiveImport(module, position))
        append(found, new Binding(module, position, key));
    }
  });
  return filter(found, (binding) => binding.isAssignable);
}

/**
 * A compiler turns one export into a local variable, which calls inside the file use, and one or more keys of
 * `exports`. Returns those other places for `exports[key]`.
 */
export function findCompiledAliases(exports: object, key: PropertyKey): Place[] {
  const found: Place[] = [];
  const module = filter(listModulesWithoutReloads(), (one) => one.aliases && one.exports === exports)[0];
  const group = filter(module?.aliases ?? [], (names) => some(names, (name) => name === key))[0];
  if (!module || !group) return found;
  const value = getOriginal(tryGet(exports, key));
  // `export default name` copies the value. Unless it is a function, the two are separate values from then on.
  const isSame = (other: unknown): boolean => is(getOriginal(other), value) && (key !== 'default' || isFunction(value));
  forEach(group, (name) => {
    const binding =
      typeof name === 'number' && isSame(readBinding(module, name)) ? new Binding(module, name, key) : undefined;
    if (binding?.isAssignable) append(found, binding);
  });
  forEach(group, (name) => {
    const isOther = typeof name === 'string' && name !== key && (name !== 'default' || isFunction(value));
    if (isOther && isSame(tryGet(exports, name))) append(found, createPropertyPlace(exports, name));
  });
  return found;
}
