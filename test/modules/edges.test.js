// Edge conditions of finding an export, each of which one changed line would break.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { transformSync } from 'esbuild';
import { faker } from 'fakethrough';
import { refuses } from '../support/helpers.js';
import { hooked } from '../support/hook.js';

test("a read-only getter beside a default is taken for a compiler's export, so the error names the hook", () => {
  const compiled = Object.defineProperty({ default: 1 }, 'send', { get: () => () => 'real' });
  refuses(() => faker(compiled, 'send', 'fake'), 'NEEDS_REGISTER');
});

test("faking a whole module changes the application's import, but neither its other variables nor a test's import", () => {
  const uses = "import send from './send.cjs'; export const run = () => send();";
  const compile = (source) => transformSync(source, { format: 'cjs' }).code;
  const files = {
    'send.cjs': "module.exports = () => 'real';",
    'app.cjs': compile(`${uses} const settings = new Map(); export const getSettings = () => settings;`),
  };
  // The namespace that esbuild creates is read-only, and the one that tsc creates is writable.
  const fromTsc = `const __importDefault = (module) => ({ default: module });
    require('fakethrough');
    const send_1 = __importDefault(require('./send.cjs'));
    exports.run = () => send_1.default();`;
  for (const spec of [compile(`import 'fakethrough'; ${uses}`), fromTsc]) {
    const fixture = new URL('fixtures/whole-module-compiled.js', import.meta.url);
    assert.equal(hooked({ ...files, 'spec.cjs': spec }, fixture), 'done');
  }
});

test('after export default name, a variable that has since got another function is left alone', () => {
  const files = {
    'send.js': "let send = () => 'first'; export default send; send = () => 'second'; export const run = () => send();",
  };
  const source = `import * as module from './send.js';
    faker(module, 'default', 'fake');
    assert.deepEqual([module.default(), module.run()], ['fake', 'second']);`;
  assert.equal(hooked(files, source), 'done');
});
