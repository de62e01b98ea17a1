import { getDescriptor } from '../base/descriptor.js';
import { FakerError } from '../base/errors.js';
import { getOriginal } from '../base/original.js';
import { getPrototypeOf, getSourceText, ownKeys } from '../base/primordials.js';
import { isFunction, isObject } from '../base/values.js';
import { formatValue, getBuiltinName } from '../hosts/runtime/current-host.js';
import { getModuleName } from '../modules/module-names.js';
import { getTargetName } from './label.js';
import { suggest } from './suggest.js';

export function missingKeyError(target: object, key: PropertyKey): FakerError {
  return new FakerError(
    'MISSING_KEY',
    `Cannot fake ${formatValue(key)}: ${getTargetName(target)} has no such property.${getAdvice(target, key)}`,
  );
}

function getAdvice(target: object, key: PropertyKey): string {
  if (typeof key === 'string' && key.startsWith('#')) {
    return ' A #private field or method cannot be faked, because only its own class can access it.';
  }
  const type = isFunction(target) ? target : getDescriptor(target, 'constructor')?.value;
  if (isFunction(target) && isObject(target.prototype) && key in target.prototype) {
    return ` Its instances have it, so use ${getTargetName(target)}.prototype as the target.`;
  }
  if (typeof key === 'string' && setsField(type, key)) {
    return ' It is a field, which each instance sets for itself, so use the instance as the target.';
  }
  const names: PropertyKey[] = [];
  for (let owner: object | null = target; owner; owner = getPrototypeOf(owner)) names.push(...ownKeys(owner));
  if (getModuleName(target) && !getBuiltinName(target)) {
    const fix = 'Export it, or fake something that it calls.';
    return `${suggest(key, names)} Only a module's exports can be faked, and not its private functions or variables. ${fix}`;
  }
  return `${suggest(key, names)} To add a property, use fakeProps(). To create a test double, use fakeFn() or fakeObject().`;
}

/** An instance field shows up only in the class's source text. This is a guess, and is used only for a hint. */
function setsField(type: unknown, key: string): boolean {
  const name = key.replace(/[^\w]/g, '\\$&');
  const field = new RegExp(`(\\bthis\\.|[{};\\n]\\s*)${name}\\s*(=(?![=>])|;)|\\(this, *['"]${name}['"]`);
  for (let ancestor = getOriginal(type); isFunction(ancestor); ancestor = getOriginal(getPrototypeOf(ancestor))) {
    if (field.test(getSourceText(ancestor))) return true;
  }
  return false;
}
