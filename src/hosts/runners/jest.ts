// Support for Jest, which runs each test file in its own realm.

import { some } from '../../base/collections.js';
import { GET_REGISTRY } from '../../base/registry.js';
import { nativeProcess, testProcess } from '../runtime/native.js';
import type { Mocker, Runner, TestFile } from './runner.js';

export const jestRunner: Runner = {
  isRunning: () => testProcess !== nativeProcess,
  // A test file may create a fake before any module has finished loading, and so before the registry exists.
  isInstrumenting: (registry) => !!registry?.runner || GET_REGISTRY in nativeProcess,
  hooksAdvice: 'In Jest, pass its global hooks, in a file of setupFilesAfterEnv',
  setupHint: "Wrap Jest's config: module.exports = require('fakethrough/jest').withFakethrough(config)",
  importAnewAlternative:
    "In Jest, write jest.resetModules(); jest.doMock('./db.js', () => standIn); and then require('./app.js'). For ES modules it is jest.unstable_mockModule, and import()",
  uninstrumentedCauses: [
    'It is in a package, and Jest does not transform packages. Exclude that package in transformIgnorePatterns.',
    "It matches a transform pattern that is not wrapped. Wrap the whole config in withFakethrough() from 'fakethrough/jest'.",
  ],
};

/** Returns Jest's list of loaded modules. Before Jest 30, only the `require` that Jest injects has it. */
export function getJestRequireCache(): NodeJS.Require['cache'] | undefined {
  return jestRunner.isRunning() && typeof require === 'function' ? require.cache : undefined;
}

export function getJestObject(): JestObject | undefined {
  if (!jestRunner.isRunning()) return undefined;
  // A test file may have put something else on the global of that name.
  if (typeof jest === 'object' && jest?.isEnvironmentTornDown) return jest;
  if (!(Symbol.for('$$jest-matchers-object') in globalThis)) return undefined;
  // The name is in a variable, so that bundlers do not try to resolve it.
  const name = '@jest/globals';
  return typeof require === 'function' ? require(name).jest : (import.meta as { jest?: JestObject }).jest;
}

interface JestObject extends Mocker {
  isEnvironmentTornDown?(): boolean;
}

/** Jest passes this to each CommonJS module, also to one that a file of `setupFiles` loads. */
declare const jest: JestObject | undefined;

export function getJestFile(): TestFile | undefined {
  const mocker = getJestObject();
  return mocker?.isEnvironmentTornDown && { mocker, isOver: () => !!mocker.isEnvironmentTornDown?.() };
}

/** The properties of `process` that Node's builtins read. Faking any other on the real `process` could break Jest. */
const READ_BY_NODE: unknown[] = ['cwd', 'argv', 'execArgv', 'execPath'];

/** Jest gives tests a copy of `process`. Returns the real one if `owner` is that copy and the fake must go on both. */
export function getRealProcess(owner: object, key: unknown): object | undefined {
  const isCopy = owner === testProcess && owner !== nativeProcess;
  return isCopy && some(READ_BY_NODE, (name) => name === key) ? nativeProcess : undefined;
}
