import { withFakesBypassed } from '../base/bypass.js';
import { append, concat, filter, forEach, map, SafeMap, some } from '../base/collections.js';
import { findDescriptor } from '../base/descriptor.js';
import { FakerError } from '../base/errors.js';
import { getOriginal } from '../base/original.js';
import { getPrototypeOf, hasOwn } from '../base/primordials.js';
import { enumerableKeys, getDefaultExport, isClass, isFunction, isObject } from '../base/values.js';
import { isUnconstructed } from '../core/calls/construct.js';
import type { Settings } from '../core/calls/fake.js';
import type { Installed } from '../core/layers/add-fake.js';
import { findFakedProperty } from '../core/layers/faked-property.js';
import { nextId } from '../core/layers/layer-list.js';
import { beginUndoLog } from '../core/lifetime/handle.js';
import type { Place } from '../core/places/place.js';
import { findRenderFunction } from '../hosts/frameworks/react.js';
import { createInternalCallTest, type InternalCallTest, isInternal } from '../hosts/runners/internal-calls.js';
import { formatValue, getBuiltinName } from '../hosts/runtime/current-host.js';
import { testProcess } from '../hosts/runtime/native.js';
import { addMissingPlaces } from '../modules/aliases.js';
import { requireInstrumentation } from '../modules/copies.js';
import type { FakeAllOptions } from '../types.js';
import { withDefaults } from './defaults.js';
import { installOnEntry, installOnMember } from './install-fake.js';
import { nameOf } from './label.js';
import { membersOf } from './list-properties.js';
import { Properties } from './locate.js';
import { contentsOf, type Nested } from './nested-functions.js';
import { refusal } from './otherwise.js';

/** The fakes of one call of `fakeAll`, while they are being installed. */
export class Group {
  readonly installation = beginUndoLog();
  readonly label: () => string;
  readonly all: Installed[] = [];
  /** Those on the target itself, by key. */
  readonly members: Map<PropertyKey, Installed> = new SafeMap();
  /** Layers with a higher id are newer than all of these. */
  installedAt = Infinity;
  private readonly settings: Settings;
  private readonly whole: object;
  private readonly isOwnCall: InternalCallTest | undefined;
  /** With `deep`: by class, the places that hold it. They get one fake, and so one dummy. */
  private readonly namesOf: Map<unknown, Nested[]> = new SafeMap();

  constructor(
    private readonly target: object,
    private readonly options: FakeAllOptions,
  ) {
    const { otherwise, deep, ...shared } = options;
    this.label = labelOfAll(target);
    this.settings = { ...withDefaults(shared), on: 'call' };
    this.whole = withFakesBypassed(() => builtinBehind(getOriginal(target)));
    this.isOwnCall = withFakesBypassed(() => createInternalCallTest(this.whole));
  }

  install(fakes: Record<PropertyKey, unknown>): void {
    const { target } = this;
    const held = membersOf(getOriginal(target));
    const own = (key: PropertyKey, value: unknown): Nested => ({ holder: target, key, value, path: String(key) });
    const unnamed = map(
      filter(held, ({ key, value }) => isFunction(value) && !hasOwn(fakes, key) && !isInternal(this.whole, key)),
      ({ key, value }) => own(key, value),
    );
    const named = map(enumerableKeys(fakes), (key) => own(key, filter(held, (one) => one.key === key)[0]?.value));
    const { functions, accessors } = this.options.deep
      ? contentsOf(getOriginal(target), held)
      : { functions: [], accessors: [] };
    checkNames(target, enumerableKeys(fakes));
    // With `deep` it stands for an automatic mock, which also accepts a module that exports only values.
    if (!this.options.deep && unnamed.length + named.length === 0) throw noFunctions(target);

    if (this.settings.copies) requireInstrumentation();
    if (this.options.deep) this.noteClasses(concat(named, unnamed, functions), named.length);
    forEach(accessors, (member) => unlessRefused(() => this.guard(member)));
    forEach(functions, (member) => unlessRefused(() => this.putUnnamed(member)));
    // The named ones come last, and so are asked first where two names are one variable.
    forEach(unnamed, (member) => this.putUnnamed(member));
    forEach(named, (member) => this.put(member, fakes[member.key as PropertyKey], true));
    this.installedAt = nextId();
  }

  /** The first name of a class speaks for the others, unless the test has named those too. */
  private noteClasses(members: Nested[], namedCount: number): void {
    some(members, (member, index) => {
      const type = getOriginal(member.value);
      if (member.isEntry || !isFunction(type) || !isClass(type)) return;
      if (!this.namesOf.has(type)) this.namesOf.set(type, [member]);
      else if (index >= namedCount) append(this.namesOf.get(type) as Nested[], member);
    });
  }

  private putUnnamed(member: Nested): void {
    const names = member.isEntry ? undefined : this.namesOf.get(getOriginal(member.value));
    if (names && names[0] !== member) return;
    const { options, label } = this;
    const answer = hasOwn(options, 'otherwise')
      ? options.otherwise
      : refusal(label, member.path, ' with PASS if it may be real,');
    this.put(member, answer, false);
  }

  private put(member: Nested, answer: unknown, isNamed: boolean): void {
    const { holder, key, isEntry, value } = member;
    const names = this.namesOf.get(getOriginal(value));
    const aliases = names?.[0] === member ? filter(names, (other) => other !== member) : [];
    const settings = { ...this.settings, ignores: this.ignoredBy(member, isNamed) };
    const installed = isEntry
      ? installOnEntry(holder, key, answer, settings, member.path)
      : installOnMember(holder, key as PropertyKey, answer, settings, this.placesOf(aliases));
    this.keep(installed, isNamed);
    forEach(
      concat([member], aliases),
      (name) => name.holder === this.target && this.members.set(name.key as PropertyKey, installed),
    );
  }

  private ignoredBy(member: Nested, isNamed: boolean): Settings['ignoresCall'] {
    const { isOwnCall, all } = this;
    if (isOwnCall)
      return (thisArg) => isOwnCall(thisArg, isNamed, () => some(all, ({ fake }) => fake.hasFallenThrough));
    return member.holder === this.target || member.isEntry ? undefined : laterFakeOnPrototype(member, this);
  }

  private placesOf(aliases: Nested[]): Place[] {
    const places: Place[] = [];
    forEach(aliases, ({ holder, key }) => {
      const add = (): void => addMissingPlaces(places, new Properties(getOriginal(holder)).places(key as PropertyKey));
      if (holder === this.target) add();
      else unlessRefused(add);
    });
    return places;
  }

  /** On an instance whose constructor has not run, an accessor gives `undefined` and takes anything. */
  private guard({ holder, key }: Nested): void {
    const found = findDescriptor(holder, key as PropertyKey);
    forEach(['get', 'set'] as const, (on) => {
      if (!found?.[on]) return;
      const settings = {
        ...this.settings,
        on,
        copies: false,
        ignores: (thisArg: unknown) => !isUnconstructed(thisArg),
      };
      this.keep(installOnMember(holder, key as PropertyKey, undefined, settings), false);
    });
  }

  private keep(installed: Installed, isNamed: boolean): void {
    append(this.installation.steps, () => installed.installation.undoAll());
    // `verify` asks only the named ones to be reached.
    installed.fake.usage.exemptFromVerify = !isNamed;
    append(this.all, installed);
  }
}

/** Made here, so that it keeps nothing else alive. */
function labelOfAll(target: object): () => string {
  return () => `fakeAll(${nameOf(target)})`;
}

/** What `deep` meets and cannot fake is left, as an automatic mock leaves it. */
function unlessRefused(install: () => void): void {
  try {
    install();
  } catch (error) {
    if (!(error instanceof FakerError) || error.code === 'NOT_PRIVATE') throw error;
  }
}

/** An instance's own dummy would hide a later fake on its prototype, so it lets the call go there. */
function laterFakeOnPrototype({ holder, key }: Nested, group: Group): () => boolean {
  return () => {
    const own = findFakedProperty(holder, key)?.layers.base.descriptor;
    for (let link = own ? null : getPrototypeOf(holder); link; link = getPrototypeOf(link)) {
      const layers = findFakedProperty(link, key)?.layers;
      if (layers && (layers.fakes.newest(layers.getCallerIsolate())?.id ?? 0) > group.installedAt) return true;
    }
    return false;
  };
}

/** `target`, or the builtin that it is the namespace of. */
function builtinBehind(target: object): object {
  const module = getDefaultExport(target);
  return isObject(module) && (getBuiltinName(module) || module === testProcess) ? module : target;
}

function checkNames(target: object, named: PropertyKey[]): void {
  forEach(named, (key) => {
    const value = findDescriptor(target, key)?.value;
    if (value === undefined || isFunction(value) || findRenderFunction(value)) return;
    throw new FakerError(
      'INVALID_ARGUMENT',
      `Cannot fake ${formatValue(key)}: fakeAll() leaves values. Use faker() or fakeProps() for it.`,
    );
  });
}

function noFunctions(target: object): FakerError {
  const hint = isFunction(target) ? ` For its instances, use ${nameOf(target)}.prototype as the target.` : '';
  return new FakerError('NO_EFFECT', `fakeAll() found no function on ${nameOf(target)}.${hint}`);
}
