// CommonJS that a compiler has made of an ES module.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { transformSync } from 'esbuild';
import { run } from '../support/helpers.js';
import { clock, hooked } from '../support/hook.js';

test('without the flag, the error names the flag', () => {
  const files = { 'clock.js': clock, 'clock.cjs': transformSync(clock, { format: 'cjs' }).code };
  const source = `
    import * as clock from './clock.js';
    import compiled from './clock.cjs';
    const message = /--import fakethrough\\/register/;
    for (const module of [clock, compiled]) {
      assert.throws(() => faker(module, 'now', 1), { code: 'NEEDS_REGISTER', message });
      assert.throws(() => fakeProps(module, { now: 1 }), { code: 'NEEDS_REGISTER', message });
      assert.throws(() => faker(module.now, 1), { code: 'NO_HOLDER', message });
    }
    console.log(clock.stamp());`;
  assert.equal(run(source, { files }), 'at real');
});

test('with the flag, compiled CommonJS is faked where it is held', () => {
  const files = { 'clock.cjs': transformSync(clock, { format: 'cjs' }).code };
  const source = `
    import compiled from './clock.cjs';
    for (const install of [() => faker(compiled, 'now', 'fake'), () => faker(compiled.now, 'fake')]) {
      scope(() => assert.equal(install() && compiled.now() + compiled.stamp(), 'fakeat fake'));
    }
    assert.equal(compiled.stamp(), 'at real');`;
  assert.equal(hooked(files, source), 'done');
});

test('a compiled package is opened however much stands above its mark', () => {
  const banner = '// a line of a licence\n'.repeat(20_000);
  const files = { 'node_modules/clock/index.js': banner + transformSync(clock, { format: 'cjs' }).code };
  const source = `
    import compiled from 'clock';
    assert.equal(faker(compiled, 'now', 'fake') && compiled.stamp(), 'at fake');`;
  assert.equal(hooked(files, source), 'done');
});
