import assert from 'node:assert/strict';
import { test } from 'node:test';
import { read, run } from '../support/helpers.js';
import { flag } from '../support/process.js';

const helpers = read('test/import-anew/fixtures/helpers.js');
const prelude = `import { createRequire } from 'node:module'; import { importAnew, withOriginal } from 'fakethrough';
  import { fails, query, takeWarnings } from './helpers.js';
  const require = createRequire(import.meta.url);`;

export const fixture = (name) => new URL(`fixtures/${name}.js`, import.meta.url);

/**
 * Returns a function that defines a test. The test runs a program under the register hook, beside `sharedFiles`.
 * The program is a few lines of source, or a `fixture` that prints 'done' at its end.
 */
export function createCheck(sharedFiles) {
  return (name, program, files, flags = []) =>
    test(name, () => {
      const options = { files: { 'helpers.js': helpers, ...sharedFiles, ...files }, flags: [...flags, ...flag] };
      const source = program instanceof URL ? program : `${prelude} ${program}; console.log('done');`;
      assert.equal(run(source, options), 'done');
    });
}
