import assert from 'node:assert/strict';
import { test } from 'node:test';
import { run } from '../support/helpers.js';
import { flag } from '../support/process.js';

const prelude = `import { createRequire } from 'node:module'; import { importAnew, withOriginal } from 'fakethrough';
  const require = createRequire(import.meta.url);
  const query = () => 'fake';
  const fails = (load, code, message) => assert.rejects(async () => load(), { name: 'FakerError', code, message });
  const warnings = [];
  process.on('warning', ({ code, message }) => code === 'UNUSED_STAND_IN' && warnings.push(message));
  const takeWarnings = async () => (await new Promise(setImmediate), warnings.splice(0));`;

/** Returns a function that defines a test. It runs a short program under the register hook, beside `sharedFiles`. */
export function createCheck(sharedFiles) {
  return (name, source, files, flags = []) =>
    test(name, () => {
      const options = { files: { ...sharedFiles, ...files }, flags: [...flags, ...flag] };
      assert.equal(run(`${prelude} ${source}; console.log('done');`, options), 'done');
    });
}
