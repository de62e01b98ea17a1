// The register hook never changes how a program runs that fakes nothing.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { flag, mocha, nodes, project, readCoverage, run, tool } from './kit.js';

const folder = project({
  'cache.cjs': 'const { keys } = Object; module.exports = [typeof require.cache, typeof require.extensions].join();',
  'clock.js':
    "const base = () => 'real';\nexport const now = () => base();\nexport const unused = () => (now ? 1 : 2);",
  'plain.cjs':
    "const { join } = require('node:path');\nfunction unused() {}\nexports.path = () => join('a') ?? unused;",
  'main.js':
    "import kinds from './cache.cjs'; import { now } from './clock.js'; import plain from './plain.cjs'; console.log(kinds, now(), plain.path());",
  'main.cjs': "console.log(require('./plain.cjs').path());",
  'faking.js':
    "import { faker } from 'fakethrough'; import * as clock from './clock.js'; console.log(faker(clock, 'now', 'fake') && clock.now());",
  'a.spec.cjs': "it('runs', () => require('node:assert').equal(require('./cache.cjs'), 'object,object'));",
  'typed/package.json': '{}',
  'typed/main.ts': "import kinds from '../cache.cjs'; const text: string = kinds; console.log(text);",
});

// These include both sides of each bound of the versions whose `module.registerHooks` is faulty.
for (const [version, node] of Object.entries(nodes)) {
  test(`on Node ${version}, CommonJS, Mocha and tsx run as before, and exports can be faked`, () => {
    assert.equal(run(folder, node, ...flag, 'main.js'), 'object,object real a\n');
    assert.equal(run(folder, node, ...flag, 'faking.js'), 'fake\n');
    const withTsx = (...flags) => run(folder, node, '--import', 'tsx', ...flags, 'typed/main.ts');
    assert.equal(withTsx(...flag), withTsx());
    // Mocha 12 needs Node 20.19.
    if (!version.startsWith('20.')) assert.match(run(folder, node, ...flag, mocha, 'a.spec.cjs'), /1 passing/);
  });
}

for (const [name, main] of [
  ['c8', 'main.js'],
  ['c8', 'main.cjs'],
  ['nyc', 'main.cjs'],
  ['nyc', 'main.js'],
]) {
  test(`coverage by ${name} of ${main} is the same with the register hook`, () => {
    for (const node of [process.execPath, nodes[24]]) {
      const [plain, opened] = [[], flag].map((flags) => {
        run(folder, node, tool(`${name}/bin/${name}.js`), '--reporter=json-summary', node, ...flags, main);
        return readCoverage(folder);
      });
      assert.ok(plain.total.functions.pct > 0 && plain.total.functions.pct < 100);
      assert.deepEqual(opened, plain);
    }
  });
}

test('Mocha works with ts-node and the register hook', () => {
  const typed = project({
    'package.json': '{}',
    'tsconfig.json': '{ "compilerOptions": { "module": "commonjs", "target": "es2022", "types": [], "strict": true } }',
    'clock.ts': "export enum Kind { Real = 'real' }\nexport const now = (): string => Kind.Real;",
    'a.spec.ts': `import { faker } from 'fakethrough'; import * as clock from './clock'; declare const it: Function;
      it('fakes', () => { if (faker(clock, 'now', 'fake') && clock.now() !== 'fake') throw new Error(); });`,
  });
  for (const node of [process.execPath, nodes[22], nodes[24], nodes[26]]) {
    assert.match(run(typed, node, ...flag, mocha, '-r', 'ts-node/register', 'a.spec.ts'), /1 passing/);
  }
});
