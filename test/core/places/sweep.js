// Fakes with PASS, and restores, every property of every builtin module, global and prototype.
// It runs as a process of its own, and prints what happened.

import { builtinModules } from 'node:module';
import { FakerError, faker, PASS } from 'fakethrough';

const isObject = (value) => Object(value) === value;
const holders = new Map([[globalThis, 'globalThis']]);

function add(name, value) {
  if (!isObject(value) || holders.has(value)) return;
  holders.set(value, name);
  add(`${name}.prototype`, Object.getOwnPropertyDescriptor(value, 'prototype')?.value);
  add(`the parent of ${name}`, Object.getPrototypeOf(value));
}

function addMembers(name, holder) {
  add(name, holder);
  for (const key of Object.getOwnPropertyNames(holder)) {
    try {
      add(`${name}.${key}`, holder[key]);
    } catch {
      // Some getters throw without a flag or a receiver. They are swept all the same, as properties.
    }
  }
}

for (const name of new Set([...builtinModules, 'node:test', 'node:test/reporters'])) {
  const id = name.startsWith('node:') ? name : `node:${name}`;
  const exports = process.getBuiltinModule(id);
  if (!exports) continue;
  addMembers(id, exports);
  // The named imports must follow and come back too.
  if (['node:fs', 'node:os', 'node:process'].includes(id)) await import(id);
}
addMembers('globalThis', globalThis);
for (const iterable of [[], '', new Map(), new Set(), (function* () {})()])
  add('an iterator', iterable[Symbol.iterator]());

const FIELDS = ['value', 'get', 'set', 'writable', 'enumerable', 'configurable'];
const report = { holders: holders.size, restored: 0, refused: [], wrong: [] };
for (const [holder, name] of holders) {
  for (const key of Reflect.ownKeys(holder)) {
    const before = Object.getOwnPropertyDescriptor(holder, key);
    if (!before?.configurable) continue;
    const label = `${name} ${String(key)}`;
    let passed = true;
    try {
      const handle = faker(holder, key, PASS);
      if ('value' in before && typeof before.value !== 'function') passed = Object.is(holder[key], before.value);
      handle.restore();
      report.restored++;
    } catch (error) {
      const isClear = error instanceof FakerError && error.code !== 'RESTORE_FAILED';
      report[isClear ? 'refused' : 'wrong'].push(`${label}: ${error.message}`);
    }
    const after = Object.getOwnPropertyDescriptor(holder, key);
    if (!passed || !FIELDS.every((field) => Object.is(before[field], after?.[field]))) report.wrong.push(label);
  }
}
console.log(JSON.stringify(report));
