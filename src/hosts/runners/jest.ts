// Jest runs each test file in a realm of its own.

import { some } from '../../base/collections.js';
import { WAY_IN } from '../../base/registry.js';
import { nativeProcess, testProcess } from '../runtime/native.js';
import type { Mocker, Runner } from './runner.js';

export const jestRunner: Runner = {
  isRunning: () => testProcess !== nativeProcess,
  // A test file may ask before any module has finished running, and so before there is a registry.
  isOpening: (registry) => !!registry?.runner || WAY_IN in nativeProcess,
  cure: "Wrap Jest's config: module.exports = require('fakethrough/jest').withFakethrough(config)",
  insteadOfCopies:
    "In Jest, write jest.resetModules(); jest.doMock('./db.js', () => standIn); and then require('./app.js'). For ES modules it is jest.unstable_mockModule, and import()",
  causes: [
    'It is a package that Jest does not transform. Take it out of transformIgnorePatterns.',
    "A pattern of transform that is not wrapped matches it first. Wrap the whole config in withFakethrough() of 'fakethrough/jest'.",
  ],
};

/** Jest's list of the modules that it has loaded. Before Jest 30, only its own `require` leads there. */
export function requireCacheInJest(): NodeJS.Require['cache'] | undefined {
  return jestRunner.isRunning() && typeof require === 'function' ? require.cache : undefined;
}

export function mockerOfJest(): Mocker | undefined {
  if (!jestRunner.isRunning() || !(Symbol.for('$$jest-matchers-object') in globalThis)) return undefined;
  // In a variable, so that no bundler looks for it.
  const name = '@jest/globals';
  return typeof require === 'function' ? require(name).jest : (import.meta as { jest?: Mocker }).jest;
}

/**
 * The members of `process` that Node's own modules read for their caller.
 * Any other may be what Jest itself runs on.
 */
const READ_BY_NODE: unknown[] = ['cwd', 'argv', 'execArgv', 'execPath'];

/**
 * Tests get a copy of `process`.
 * This is the real one, if `holder` is that copy and a fake on `key` belongs on both.
 */
export function realProcessBehind(holder: object, key: unknown): object | undefined {
  const isCopy = holder === testProcess && holder !== nativeProcess;
  return isCopy && some(READ_BY_NODE, (name) => name === key) ? nativeProcess : undefined;
}
