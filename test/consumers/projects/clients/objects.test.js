// The oracles are plain assignment on a twin, and Jest's automatic mock. No function of a real object is called.

import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createRequire } from 'node:module';
import { createServer } from 'node:net';
import { after, test } from 'node:test';
import { FakerError, fakeAll, faker, resolves, scope } from 'fakethrough';
import { ModuleMocker } from 'jest-mock';
import { modules, objects } from './objects.js';

let connections = 0;
const server = createServer((socket) => connections++ + socket.destroy()).listen(0, '127.0.0.1');
await once(server, 'listening');
const { port } = server.address();
after(() => server.close(() => assert.equal(connections, 0)));

function attempt(work) {
  try {
    return work();
  } catch {
    return undefined;
  }
}

function keysOf(object) {
  const keys = new Set();
  for (
    let link = object;
    link && link !== Object.prototype && link !== Function.prototype;
    link = Object.getPrototypeOf(link)
  ) {
    for (const key of Reflect.ownKeys(link)) if (typeof key === 'string' && key !== 'constructor') keys.add(key);
  }
  return [...keys];
}

/** The path of each function, to a depth of two. A getter that makes a new object at each read leads nowhere. */
function pathsIn(root) {
  const functionsOf = (holder) => keysOf(holder).filter((key) => typeof attempt(() => holder[key]) === 'function');
  const inner = keysOf(root).flatMap((outer) => {
    const holder = attempt(() => root[outer]);
    const isHeld = Object(holder) === holder && holder === root[outer] && !Array.isArray(holder);
    return isHeld ? functionsOf(holder).map((key) => [outer, key]) : [];
  });
  return [...functionsOf(root).map((key) => [undefined, key]), ...inner];
}

/** It is put back, since twins may share what they hold. */
function takesAssignment(holder, key) {
  const [real, own, marker] = [holder[key], Object.hasOwn(holder, key), () => marker];
  const isTaken = attempt(
    () => Reflect.set(holder, key, marker) && `${holder[key]}` !== `${real}` && holder[key]() === marker,
  );
  attempt(() => {
    if (!own) delete holder[key];
    if (holder[key] !== real) holder[key] = real;
  });
  return !!isTaken;
}

/** A function that is made anew at each read is known by its text. */
const stateOf = (holder, key, isStable = Object.is(holder[key], holder[key])) => [
  isStable ? holder[key] : `${holder[key]}`,
  Object.keys(holder).sort(),
  Object.hasOwn(holder, key),
];
const hasAutomaticMock = (object) =>
  attempt(() => new ModuleMocker(globalThis).generateFromMetadata(new ModuleMocker(globalThis).getMetadata(object)));

for (const [name, make] of Object.entries(objects)) {
  test(`${name}: what assignment replaces is faked, and all comes back`, async (t) => {
    const [root, twin] = [await make(port), await make(port)];
    const [paths, wrong] = [pathsIn(root), []];
    let faked = 0;
    for (const [outer, key] of paths) {
      const [holder, other] = [root, twin].map((object) => (outer === undefined ? object : object[outer]));
      const isAssignable = typeof attempt(() => other[key]) === 'function' && takesAssignment(other, key);
      const before = stateOf(holder, key);
      let outcome;
      try {
        outcome = scope(() => {
          const real = holder[key];
          faker(holder, key, 'fake');
          return holder[key] !== real && holder[key]();
        });
        faked++;
      } catch (error) {
        outcome = error instanceof FakerError && !isAssignable ? 'fake' : error;
      }
      if (outcome !== 'fake') wrong.push(`${outer}.${key}: ${outcome}`);
      if (!attempt(() => !assert.deepEqual(stateOf(holder, key, typeof before[0] !== 'string'), before)))
        wrong.push(`${outer}.${key} has changed`);
    }
    t.diagnostic(`${faked} of ${paths.length} functions`);
    assert.deepEqual(wrong.slice(0, 5), []);
    assert.ok(faked > 0);
  });
}

const wholes = modules.map((name) => [`the module ${name}`, () => createRequire(import.meta.url)(name)]);
for (const [name, make] of [...Object.entries(objects), ...wholes]) {
  test(`${name}: deep succeeds where Jest's automatic mock does, and all comes back`, async (t) => {
    const root = await make(port);
    if (!hasAutomaticMock(await make(port))) return t.skip('Jest cannot mock it');
    const look = () => pathsIn(root).map(([outer, key]) => stateOf(outer === undefined ? root : root[outer], key));
    const before = look();
    // The properties of the target itself must be open, and zod freezes its exports.
    fakeAll(Object.isFrozen(root) ? { root } : root, {}, { deep: true, otherwise: undefined }).restore();
    assert.ok(look().every(([value], at) => value === before[at][0]));
  });
}

test('a value of a store is faked as an assignment would set it, and its observers follow', async () => {
  const { autorun } = await import('mobx');
  for (const name of ['mobx', 'immer', 'vue', 'valtio']) {
    const store = await objects[name]();
    assert.deepEqual([scope(() => faker(store, 'count', 5) && store.count), store.count], [5, 0], name);
  }
  const [store, seen] = [await objects.mobx(), []];
  autorun(() => seen.push(store.count));
  faker(store, 'count', 5).restore();
  store.count = 1;
  assert.deepEqual(seen, [0, 5, 0, 1]);
});

test("Prisma's client is faked at both depths, twice over", async () => {
  const prisma = await objects.prisma(port);
  for (const [target, key] of [
    [prisma.user, 'findMany'],
    [prisma, '$transaction'],
  ]) {
    for (const rows of [[1], [2]])
      assert.equal(await scope(() => faker(target, key, resolves(rows)) && target[key]()), rows);
  }
});
