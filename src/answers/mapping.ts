import { append, each, keysOfMap, some } from '../base/collections.js';
import { badArgument } from '../base/errors.js';
import { hasOwn, is, isArray, maps, ownKeys } from '../base/intrinsics.js';
import { isObject, isRecord } from '../base/values.js';
import { isMap } from '../hosts/index.js';
import { type Builder, build } from './builder.js';
import type { Built, Choice, EntryOf, Loose, Table } from './inference.js';
import { matches } from './match.js';
import { PASS } from './signals.js';

/**
 * A fake that looks its answer up, and declines when it finds none. An object or a `Map` is keyed
 * by the first argument. A list of `[args, answer]` pairs is matched against all the arguments.
 *
 * @example
 * using files = faker(fs, 'readFileSync', mapping({ 'app.conf': 'debug=1' }));
 * using largest = faker(Math, 'max', mapping([[[1, 2], 99]]));
 */
export function mapping<
  This = unknown,
  Args extends unknown[] = Loose[],
  Result = unknown,
  Given extends Table<Args, Choice<This, Args, Result>> = Table<Args, Choice<This, Args, Result>>,
>(table: Given): Built<This, Args, Result, EntryOf<Given>>;
export function mapping(table: unknown): unknown {
  if (isArray(table)) return build(byArguments(table));
  if (isMap(table)) return build(byIdentity(table as Map<unknown, unknown>));
  if (isRecord(table)) return build(byName(table));
  throw badArgument('mapping()', 'a plain object, a Map, or an array of [args, answer] pairs', table);
}

function byName(table: Record<PropertyKey, unknown>): Builder {
  return {
    choose(args) {
      const key = args[0] as PropertyKey;
      // To turn an object into a key would run its code, and would match '[object Object]'.
      if (key === undefined || key === null || isObject(key)) return PASS;
      // `in` is the quicker way to a miss.
      return key in table && hasOwn(table, key) ? table[key] : PASS;
    },
    keys: () => ownKeys(table),
  };
}

function byIdentity(table: Map<unknown, unknown>): Builder {
  return {
    choose: (args) => (maps.has(table, args[0]) ? maps.get(table, args[0]) : PASS),
    keys: () => keysOfMap(table),
  };
}

function byArguments(pairs: unknown[]): Builder {
  const lists: unknown[][] = [];
  const answers: unknown[] = [];
  for (const pair of each(pairs)) {
    if (!isArray(pair) || pair.length !== 2 || !isArray(pair[0])) {
      const wanted = `a pair like [[firstArgument, secondArgument], answer] as entry ${lists.length}`;
      throw badArgument('mapping()', wanted, isArray(pair) && pair.length === 2 ? pair[0] : pair);
    }
    append(lists, pair[0]);
    append(answers, pair[1]);
  }

  function find(args: unknown[], fits: (expected: unknown, actual: unknown) => boolean): number | undefined {
    const differs = (expected: unknown, position: number) => !fits(expected, args[position]);
    for (let index = 0; index < lists.length; index++) {
      const list = lists[index] as unknown[];
      if (list.length === args.length && !some(list, differs)) return index;
    }
    return undefined;
  }

  return {
    choose(args) {
      const index = find(args, is) ?? find(args, matches);
      return index === undefined ? PASS : answers[index];
    },
    keys: () => lists,
  };
}
