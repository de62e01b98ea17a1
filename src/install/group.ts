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
import { applyDefaults } from './defaults.js';
import { installOnEntry, installOnProperty } from './install-fake.js';
import { getTargetName } from './label.js';
import { listProperties } from './list-properties.js';
import { PropertyFinder } from './locate.js';
import { findNestedFunctions, type NestedProperty } from './nested-functions.js';
import { createDecliningFake } from './otherwise.js';

/** Installs the fakes of one `fakeAll` call. */
export class Group {
  readonly undoLog = beginUndoLog();
  readonly label: () => string;
  readonly all: Installed[] = [];
  /** The fakes on the target's own functions, without the nested ones. */
  readonly installedByKey: Map<PropertyKey, Installed> = new SafeMap();
  /** A layer with a higher id is newer than every fake of this group. */
  installedAt = Infinity;
  private readonly settings: Settings;
  private readonly realTarget: object;
  private readonly isInternalCall: InternalCallTest | undefined;
  /** With `deep`: all the properties that hold each class. They share one fake, and so one dummy. */
  private readonly classAliases: Map<unknown, NestedProperty[]> = new SafeMap();

  constructor(
    private readonly target: object,
    private readonly options: FakeAllOptions,
  ) {
    const { otherwise, deep, ...shared } = options;
    this.label = createGroupLabel(target);
    this.settings = { ...applyDefaults(shared), on: 'call' };
    this.realTarget = withFakesBypassed(() => unwrapBuiltin(getOriginal(target)));
    this.isInternalCall = withFakesBypassed(() => createInternalCallTest(this.realTarget));
  }

  install(fakes: Record<PropertyKey, unknown>): void {
    const { target } = this;
    const properties = listProperties(getOriginal(target));
    const own = (key: PropertyKey, value: unknown): NestedProperty => ({
      owner: target,
      key,
      value,
      path: String(key),
    });
    const unnamed = map(
      filter(
        properties,
        ({ key, value }) => isFunction(value) && !hasOwn(fakes, key) && !isInternal(this.realTarget, key),
      ),
      ({ key, value }) => own(key, value),
    );
    const named = map(enumerableKeys(fakes), (key) => own(key, filter(properties, (one) => one.key === key)[0]?.value));
    const { functions, accessors } = this.options.deep
      ? findNestedFunctions(getOriginal(target), properties)
      : { functions: [], accessors: [] };
    checkNames(target, enumerableKeys(fakes));
    // With `deep` it acts like Jest's automatic mock, which also accepts a module that exports only values.
    if (!this.options.deep && unnamed.length + named.length === 0) throw noFunctionsError(target);

    if (this.settings.copies) requireInstrumentation();
    if (this.options.deep) this.collectClassAliases(concat(named, unnamed, functions), named.length);
    forEach(accessors, (property) => skipIfUnfakeable(() => this.silenceAccessor(property)));
    forEach(functions, (property) => skipIfUnfakeable(() => this.fakeUnnamed(property)));
    // Named fakes are installed last, so they win when two names refer to the same binding.
    forEach(unnamed, (property) => this.fakeUnnamed(property));
    forEach(named, (property) => this.fakeProperty(property, fakes[property.key as PropertyKey], true));
    this.installedAt = nextId();
  }

  /**
   * The first property that holds a class supplies the fake for its other names, unless the test has named those too.
   */
  private collectClassAliases(properties: NestedProperty[], namedCount: number): void {
    some(properties, (property, index) => {
      const type = getOriginal(property.value);
      if (property.isEntry || !isFunction(type) || !isClass(type)) return;
      if (!this.classAliases.has(type)) this.classAliases.set(type, [property]);
      else if (index >= namedCount) append(this.classAliases.get(type) as NestedProperty[], property);
    });
  }

  private fakeUnnamed(property: NestedProperty): void {
    const names = property.isEntry ? undefined : this.classAliases.get(getOriginal(property.value));
    if (names && names[0] !== property) return;
    const { options, label } = this;
    const answer = hasOwn(options, 'otherwise')
      ? options.otherwise
      : createDecliningFake(label, property.path, ' (use PASS to let it run for real)');
    this.fakeProperty(property, answer, false);
  }

  private fakeProperty(property: NestedProperty, answer: unknown, isNamed: boolean): void {
    const { owner, key, isEntry, value } = property;
    const names = this.classAliases.get(getOriginal(value));
    const aliases = names?.[0] === property ? filter(names, (other) => other !== property) : [];
    const settings: Settings = { ...this.settings, ignoresCall: this.getCallFilter(property, isNamed) };
    const installed = isEntry
      ? installOnEntry(owner, key, answer, settings, property.path)
      : installOnProperty(owner, key as PropertyKey, answer, settings, this.findAliasPlaces(aliases));
    this.track(installed, isNamed);
    forEach(
      concat([property], aliases),
      (name) => name.owner === this.target && this.installedByKey.set(name.key as PropertyKey, installed),
    );
  }

  private getCallFilter(property: NestedProperty, isNamed: boolean): Settings['ignoresCall'] {
    const { isInternalCall, all } = this;
    if (isInternalCall)
      return (thisArg) => isInternalCall(thisArg, isNamed, () => some(all, ({ fake }) => fake.hasFallenThrough));
    return property.owner === this.target || property.isEntry ? undefined : createPrototypeFakeTest(property, this);
  }

  private findAliasPlaces(aliases: NestedProperty[]): Place[] {
    const places: Place[] = [];
    forEach(aliases, ({ owner, key }) => {
      const add = (): void =>
        addMissingPlaces(places, new PropertyFinder(getOriginal(owner)).places(key as PropertyKey));
      if (owner === this.target) add();
      else skipIfUnfakeable(add);
    });
    return places;
  }

  /** On an instance whose constructor has not run, makes the getter return `undefined` and the setter do nothing. */
  private silenceAccessor({ owner, key }: NestedProperty): void {
    const found = findDescriptor(owner, key as PropertyKey);
    forEach(['get', 'set'] as const, (on) => {
      if (!found?.[on]) return;
      const settings: Settings = {
        ...this.settings,
        on,
        copies: false,
        ignoresCall: (thisArg: unknown) => !isUnconstructed(thisArg),
      };
      this.track(installOnProperty(owner, key as PropertyKey, undefined, settings), false);
    });
  }

  private track(installed: Installed, isNamed: boolean): void {
    append(this.undoLog.steps, () => installed.undoLog.undoAll());
    // `verify` requires a call only for the named fakes.
    installed.fake.usage.exemptFromVerify = !isNamed;
    append(this.all, installed);
  }
}

/** A separate function, so that the closure keeps only `target` alive. */
function createGroupLabel(target: object): () => string {
  return () => `fakeAll(${getTargetName(target)})`;
}

/** A nested property that cannot be faked stays real, as it does in Jest's automatic mock. */
function skipIfUnfakeable(install: () => void): void {
  try {
    install();
  } catch (error) {
    if (!(error instanceof FakerError) || error.code === 'NOT_PRIVATE') throw error;
  }
}

/**
 * A dummy on an instance would hide a later fake on its prototype. The returned test lets calls through to that fake.
 */
function createPrototypeFakeTest({ owner, key }: NestedProperty, group: Group): () => boolean {
  return () => {
    const own = findFakedProperty(owner, key)?.layers.base.descriptor;
    for (let ancestor = own ? null : getPrototypeOf(owner); ancestor; ancestor = getPrototypeOf(ancestor)) {
      const layers = findFakedProperty(ancestor, key)?.layers;
      if (layers && (layers.fakes.newest(layers.getCallerIsolate())?.id ?? 0) > group.installedAt) return true;
    }
    return false;
  };
}

/** If `target` is the namespace of a builtin, returns the builtin. Otherwise returns `target`. */
function unwrapBuiltin(target: object): object {
  const module = getDefaultExport(target);
  return isObject(module) && (getBuiltinName(module) || module === testProcess) ? module : target;
}

function checkNames(target: object, named: PropertyKey[]): void {
  forEach(named, (key) => {
    const value = findDescriptor(target, key)?.value;
    if (value === undefined || isFunction(value) || findRenderFunction(value)) return;
    throw new FakerError(
      'INVALID_ARGUMENT',
      `Cannot fake ${formatValue(key)}: fakeAll() leaves values alone, and fakes only functions. Use faker() or fakeProps() for this one.`,
    );
  });
}

function noFunctionsError(target: object): FakerError {
  const hint = isFunction(target) ? ` For its instances, use ${getTargetName(target)}.prototype as the target.` : '';
  return new FakerError('NO_EFFECT', `fakeAll() found no function on ${getTargetName(target)}.${hint}`);
}
