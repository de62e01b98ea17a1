// The environment as one isolate sees it: its private variables on top of the variables outside it.

import { append, filter, forEach } from '../base/collections.js';
import { type Descriptor, dataDescriptor, getDescriptor } from '../base/descriptor.js';
import { deleteProperty, get, has, hasOwn, SafeProxy, SafeString, withNullPrototype } from '../base/primordials.js';
import { Place, type PlaceFinder } from '../core/places/place.js';
import { INSPECT } from '../hosts/runtime/current-host.js';
import { checkName, type Environment, getCanonicalName, listNames, readVariable, toEnvString } from './variable.js';

export class PrivateEnvironment implements PlaceFinder {
  /** The private variables, by canonical name. `undefined` hides a variable that is set outside. */
  readonly owner: Environment = withNullPrototype({});
  /** Replaces `process.env` inside the isolate. */
  readonly env: Environment;

  constructor(readonly outer: Environment) {
    const assign = (key: string | symbol, text: string | undefined): boolean => {
      if (typeof key === 'string') this.owner[getCanonicalName(outer, key)] = text;
      return true;
    };
    this.env = new SafeProxy<Environment>(
      // `console.log` skips the traps and prints this target.
      { [INSPECT]: () => ({ ...this.env }) },
      withNullPrototype<ProxyHandler<Environment>>({
        get: (empty, key) => this.lookUp(key) ?? get(empty, key),
        has: (empty, key) => this.lookUp(key) !== undefined || has(empty, key),
        set: (_, key, value) => assign(key, SafeString(value)),
        defineProperty: (_, key, descriptor) => assign(key, SafeString(descriptor.value)),
        deleteProperty: (_, key) => assign(key, undefined),
        ownKeys: () => filter(this.keys(), (name) => this.lookUp(name) !== undefined),
        getOwnPropertyDescriptor: (_, key) => {
          const text = this.lookUp(key);
          return text === undefined
            ? undefined
            : withNullPrototype({ value: text, writable: true, enumerable: true, configurable: true });
        },
      }),
    );
  }

  private lookUp(key: string | symbol): string | undefined {
    if (typeof key !== 'string') return undefined;
    const name = getCanonicalName(this.outer, key);
    return hasOwn(this.owner, name) ? this.owner[name] : (readVariable(this.outer, key)?.value as string | undefined);
  }

  isOrdered(): boolean {
    return false;
  }

  keys(): string[] {
    const names = listNames(this.outer);
    forEach(listNames(this.owner), (name) => {
      if (!readVariable(this.outer, name)) append(names, name);
    });
    return names;
  }

  place(name: unknown): Place {
    return new PrivateVariable(this, name as string);
  }

  places(name: unknown): Place[] {
    const place = this.place(checkName(name));
    if (place.key !== 'TZ') return [place];
    const reason = 'the time zone is shared by the whole process, so isolate() cannot keep it private.';
    throw place.createError('NOT_PRIVATE', `${reason} Use scope(), in a test that runs alone.`);
  }
}

class PrivateVariable extends Place {
  override noAccessorReason = 'an environment variable';
  override isPrivate = true;
  declare readonly key: string;

  constructor(
    private readonly environment: PrivateEnvironment,
    name: string,
  ) {
    super(environment.owner, getCanonicalName(environment.outer, name));
  }

  read(): Descriptor | undefined {
    return getDescriptor(this.owner, this.key);
  }

  write(descriptor: Descriptor | undefined): void {
    if (descriptor) this.environment.owner[this.key] = descriptor.value as string | undefined;
    else deleteProperty(this.owner, this.key);
  }

  override inherited(): Descriptor | undefined {
    return readVariable(this.environment.outer, this.key);
  }

  override createDescriptor(value: unknown): Descriptor | undefined {
    return dataDescriptor(toEnvString(this, value));
  }
}
