// CommonJS that a compiler has made of an ES module.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { transformSync } from 'esbuild';
import { run } from '../support/helpers.js';
import { clock, hooked } from '../support/hook.js';

test('without the register hook, the error names that hook', () => {
  const files = { 'clock.js': clock, 'clock.cjs': transformSync(clock, { format: 'cjs' }).code };
  const source = new URL('fixtures/without-flag-error-names.js', import.meta.url);
  assert.equal(run(source, { files }), 'at real');
});

test('with the register hook, compiled CommonJS is faked in its local variables too', () => {
  const files = { 'clock.cjs': transformSync(clock, { format: 'cjs' }).code };
  const source = new URL('fixtures/flag-compiled-commonjs-faked.js', import.meta.url);
  assert.equal(hooked(files, source), 'done');
});

test('a compiled package is instrumented however long the banner before its __esModule is', () => {
  const banner = '// a line of a licence\n'.repeat(20_000);
  const files = { 'node_modules/clock/index.js': banner + transformSync(clock, { format: 'cjs' }).code };
  const source = `
    import compiled from 'clock';
    assert.equal(faker(compiled, 'now', 'fake') && compiled.stamp(), 'at fake');`;
  assert.equal(hooked(files, source), 'done');
});

test('faking a value leaves the default export alone, which only copied that value', () => {
  // This is what Babel makes of `export let level = 1; export default level;`.
  const compiled = `Object.defineProperty(exports, '__esModule', { value: true });
    let level = exports.level = 1;
    var _default = exports.default = level;`;
  const source = `
    import { createRequire } from 'node:module';
    const settings = createRequire(import.meta.url)('./settings.cjs');
    faker(settings, 'level', 2);
    assert.deepEqual([settings.level, settings.default], [2, 1]);`;
  assert.equal(hooked({ 'settings.cjs': compiled }, source), 'done');
});
