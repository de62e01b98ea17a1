// The CommonJS modules of one `importAnew` call. They are kept out of `require.cache`, which the rest of the process uses.

import { accessorDescriptor, type Descriptor, dataDescriptor, define, getDescriptor } from '../../base/descriptor.js';
import { type CommonJsModule, Module } from './node-module.js';

export class PrivateCache {
  readonly modules: Map<string, CommonJsModule> = new Map();
  private view: object | undefined;

  /** `isPrivate` is true for a file that this call loads anew. */
  constructor(private readonly isPrivate: (file: string) => boolean) {}

  /** Returns the `require.cache` for these modules. Deleting an entry from it reloads that file, as it does in Node. */
  getView(): object {
    const { modules } = this;
    const isPrivate = (key: string | symbol): key is string => typeof key === 'string' && this.isPrivate(key);
    const get = (key: string | symbol): unknown =>
      isPrivate(key) ? modules.get(key) : Reflect.get(Module._cache, key);
    this.view ??= new Proxy(Object.create(null), {
      get: (_, key) => get(key),
      has: (_, key) => get(key) !== undefined,
      set: (_, key, module) => (isPrivate(key) ? !!modules.set(key, module) : Reflect.set(Module._cache, key, module)),
      deleteProperty: (_, key) =>
        isPrivate(key) ? modules.delete(key) || true : Reflect.deleteProperty(Module._cache, key),
      ownKeys: () => [...Object.keys(Module._cache).filter((key) => !isPrivate(key)), ...modules.keys()],
      getOwnPropertyDescriptor: (_, key) =>
        get(key) ? { value: get(key), writable: true, enumerable: true, configurable: true } : undefined,
    });
    return this.view as object;
  }

  /**
   * Gives the view to the next `require` function that Node creates, which copies `Module._cache` once.
   * Returns the function that cancels this, in case compiling fails first.
   */
  giveViewToNextRequire(): () => void {
    const real = getDescriptor(Module, '_cache') as Descriptor;
    const cancel = (): void => void define(Module, '_cache', real);
    const readOnce = (): object => {
      cancel();
      return this.getView();
    };
    define(Module, '_cache', accessorDescriptor(readOnce, undefined, true));
    return cancel;
  }
}

/** What `probeOtherLoaders` returns if no other tool replaces the file. */
export const NOT_REPLACED: object = Object.freeze({});

/**
 * A tool such as `mock.module` may have wrapped `Module._load` before we did. To give it its turn without running the
 * real file, we call it while the cache holds a placeholder.
 */
export function probeOtherLoaders(file: string, parent: CommonJsModule, loadShared: () => unknown): unknown {
  const before = getDescriptor(Module._cache, file);
  const placeholder = Object.assign(new Module(file), { filename: file, loaded: true, exports: NOT_REPLACED });
  define(Module._cache, file, dataDescriptor(placeholder));
  try {
    return loadShared();
  } finally {
    if (parent.children?.at(-1) === placeholder) parent.children.pop();
    if (before) define(Module._cache, file, before);
    else delete Module._cache[file];
  }
}
