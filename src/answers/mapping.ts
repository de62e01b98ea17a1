import { append, forEach, keysOfMap, some } from '../base/collections.js';
import { getDescriptor } from '../base/descriptor.js';
import { badArgumentError } from '../base/errors.js';
import { hasOwn, is, isArray, mapMethods, ownKeys } from '../base/primordials.js';
import { isObject, isPlain, isRecord } from '../base/values.js';
import { isMap } from '../hosts/runtime/current-host.js';
import { type Builder, createBuilderFake, MISS } from './builder.js';
import type { AnyValue, BuilderFake, EntryHint, EntryOf, FakeOrAnswer, NoInference, Table } from './inference.js';
import { matches } from './match.js';
import { checkAnswer, misplacedRestError, REST } from './signals.js';

/**
 * Creates a fake that looks up its result in a table, and falls through if there is no entry. An object or a `Map` is
 * keyed by the first argument. A list of `[args, answer]` pairs is matched against all the arguments.
 *
 * @example
 * using files = faker(fs, 'readFileSync', mapping({ 'app.conf': 'debug=1' }));
 * using largest = faker(Math, 'max', mapping([[[1, 2], 99]]));
 */
export function mapping<
  This = unknown,
  Args extends unknown[] = AnyValue[],
  Result = unknown,
  Given extends Table<Args, FakeOrAnswer<Result, Args, This>> = Table<Args, FakeOrAnswer<Result, Args, This>>,
>(table: Given): BuilderFake<This, Args, Result, EntryOf<Given>>;
/**
 * Creates a fake that looks up its result in a table, and uses `otherwise` if there is no entry.
 *
 * @example
 * using exists = faker(fs, 'existsSync', mapping({ 'app.conf': true }, false));
 */
export function mapping<
  This = unknown,
  Args extends unknown[] = AnyValue[],
  Result = unknown,
  Given extends Table<Args, FakeOrAnswer<Result, Args, This>> = Table<Args, FakeOrAnswer<Result, Args, This>>,
  Other extends FakeOrAnswer<Result, Args, This> = FakeOrAnswer<Result, Args, This>,
>(
  table: Given,
  otherwise: Other | EntryHint<Result, Args, This>,
): BuilderFake<This, Args, Result, EntryOf<Given> | NoInference<Other>>;
export function mapping(...given: unknown[]): unknown {
  const table = given[0];
  const otherwise = given.length > 1 ? given[1] : MISS;
  checkAnswer('mapping()', otherwise);
  if (isArray(table)) return createBuilderFake(lookUpByArguments(table, otherwise));
  if (isMap(table)) return createBuilderFake(lookUpByIdentity(table as Map<unknown, unknown>, otherwise));
  if (isRecord(table)) return createBuilderFake(lookUpByName(table, otherwise));
  throw badArgumentError('mapping()', 'a plain object, a Map, or an array of [args, answer] pairs', table);
}

function lookUpByName(table: Record<PropertyKey, unknown>, otherwise: unknown): Builder {
  return {
    pick(args) {
      const key = args[0] as PropertyKey;
      // Converting an object to a key would run its `toString`, and could match '[object Object]'.
      if (key === undefined || key === null || isObject(key)) return MISS;
      // `in` comes first because it rejects a missing key faster.
      return key in table && hasOwn(table, key) ? table[key] : MISS;
    },
    otherwise,
    keys: () => ownKeys(table),
  };
}

function lookUpByIdentity(table: Map<unknown, unknown>, otherwise: unknown): Builder {
  return {
    pick: (args) => (mapMethods.has(table, args[0]) ? mapMethods.get(table, args[0]) : MISS),
    otherwise,
    keys: () => keysOfMap(table),
  };
}

function containsRest(item: unknown, depth: number): boolean {
  if (item === REST) return true;
  if (depth === 0 || !isObject(item) || !(isArray(item) || isPlain(item))) return false;
  return some(ownKeys(item), (key) => containsRest(getDescriptor(item, key)?.value, depth - 1));
}

function lookUpByArguments(pairs: unknown[], otherwise: unknown): Builder {
  const lists: unknown[][] = [];
  const answers: unknown[] = [];
  forEach(pairs, (pair) => {
    if (!isArray(pair) || pair.length !== 2 || !isArray(pair[0])) {
      const wanted = `a pair like [[firstArgument, secondArgument], answer] as entry ${lists.length}`;
      throw badArgumentError('mapping()', wanted, isArray(pair) && pair.length === 2 ? pair[0] : pair);
    }
    const list: unknown[] = pair[0];
    if (pair[1] === REST || some(list, (item, at) => (item !== REST || at < list.length - 1) && containsRest(item, 5)))
      throw misplacedRestError();
    append(lists, list);
    append(answers, pair[1]);
  });

  function find(args: unknown[], compare: (expected: unknown, actual: unknown) => boolean): number | undefined {
    const differs = (expected: unknown, position: number) => expected !== REST && !compare(expected, args[position]);
    for (let index = 0; index < lists.length; index++) {
      const list = lists[index] as unknown[];
      // A list with `REST` is skipped in the identity pass,
      // so that it cannot overtake an earlier list that is deeply equal.
      const endsWithRest = list[list.length - 1] === REST;
      const hasRightLength = endsWithRest
        ? compare === matches && args.length >= list.length - 1
        : args.length === list.length;
      if (hasRightLength && !some(list, differs)) return index;
    }
    return undefined;
  }

  return {
    pick(args) {
      const index = find(args, is) ?? find(args, matches);
      return index === undefined ? MISS : answers[index];
    },
    otherwise,
    keys: () => lists,
  };
}
