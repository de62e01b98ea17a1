// The environment as one isolate sees it: its own variables, laid over those outside.

import { describe, holding, type State } from '../base/descriptor.js';
import {
  append,
  bare,
  deleteProperty,
  each,
  filter,
  get,
  has,
  hasOwn,
  inspect,
  SafeProxy,
  toText,
} from '../base/intrinsics.js';
import { Place, type Store } from './place.js';
import { canonical, checkName, type Environment, namesIn, textOf, variableIn } from './variable.js';

export class Overlay implements Store {
  /** By canonical name. `undefined` hides a variable that is set outside. */
  readonly holder: Environment = bare({});
  /** Takes the place of `process.env` inside the isolate. */
  readonly env: Environment;

  constructor(readonly outer: Environment) {
    const assign = (key: string | symbol, text: string | undefined): boolean => {
      if (typeof key === 'string') this.holder[canonical(outer, key)] = text;
      return true;
    };
    this.env = new SafeProxy<Environment>(
      // `console.log` looks past the traps, at this object.
      { [inspect.custom]: () => ({ ...this.env }) },
      bare<ProxyHandler<Environment>>({
        get: (empty, key) => this.lookUp(key) ?? get(empty, key),
        has: (empty, key) => this.lookUp(key) !== undefined || has(empty, key),
        set: (_, key, value) => assign(key, toText(value)),
        defineProperty: (_, key, state) => assign(key, toText(state.value)),
        deleteProperty: (_, key) => assign(key, undefined),
        ownKeys: () => filter(this.keys(), (name) => this.lookUp(name) !== undefined),
        getOwnPropertyDescriptor: (_, key) => {
          const text = this.lookUp(key);
          return text === undefined
            ? undefined
            : bare({ value: text, writable: true, enumerable: true, configurable: true });
        },
      }),
    );
  }

  private lookUp(key: string | symbol): string | undefined {
    if (typeof key !== 'string') return undefined;
    const name = canonical(this.outer, key);
    return hasOwn(this.holder, name) ? this.holder[name] : (variableIn(this.outer, key)?.value as string | undefined);
  }

  isOrdered(): boolean {
    return false;
  }

  keys(): string[] {
    const names = namesIn(this.outer);
    for (const name of each(namesIn(this.holder))) if (!variableIn(this.outer, name)) append(names, name);
    return names;
  }

  place(name: unknown): Place {
    return new PrivateVariable(this, name as string);
  }

  places(name: unknown): Place[] {
    const place = this.place(checkName(name));
    if (place.key !== 'TZ') return [place];
    const reason = 'the time zone is shared by the whole process, so isolate() cannot keep it private.';
    throw place.refuse('NOT_PRIVATE', `${reason} Use scope(), in a test that runs alone.`);
  }
}

class PrivateVariable extends Place {
  override fixed = 'an environment variable';
  override hidden = true;
  declare readonly key: string;

  constructor(
    private readonly overlay: Overlay,
    name: string,
  ) {
    super(overlay.holder, canonical(overlay.outer, name));
  }

  read(): State | undefined {
    return describe(this.holder, this.key);
  }

  write(state: State | undefined): void {
    if (state) this.overlay.holder[this.key] = state.value as string | undefined;
    else deleteProperty(this.holder, this.key);
  }

  override inherited(): State | undefined {
    return variableIn(this.overlay.outer, this.key);
  }

  override stateOf(value: unknown): State | undefined {
    return holding(textOf(this, value));
  }
}
