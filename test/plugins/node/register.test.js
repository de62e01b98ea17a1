// What can be faked in modules, with and without the register hook. Each case is a real process.

import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import os from 'node:os';
import { join } from 'node:path';
import { test } from 'node:test';
import { faker, PASS, scope } from 'fakethrough';
import { forbidLeaks, node, project, refuses, run } from '../../support/helpers.js';
import { clock, hooked } from '../../support/hook.js';
import { flag } from '../../support/process.js';

forbidLeaks();

const forms = [
  ['f', "export function f() { return 'real' }"],
  ['f', "export async function* other() {}\nexport const a = 1, f = () => 'real', b = 2"],
  ['f', "export const { a: [, { f = 1 }], ...rest } = { a: [0, { f: () => 'real' }] };"],
  ['f', "export let f = () => 'real';"],
  ['f', "export var f = () => 'real';"],
  ['f', "export { f };\nconst f = () => 'real';"],
  ['renamed', "const f = () => 'real'; export { f as renamed, f as again };"],
  ['any text', "function f() { return 'real' } export { f as 'any text' };"],
  ['default', "export default function f() { return 'real' }"],
  ['default', "const f = () => 'real';\nexport default f;"],
  ['default', "const f = () => 'real';\nexport { f as default };"],
];

test('every form of export is faked for importers and for calls inside the module', () => {
  const files = Object.fromEntries(
    forms.flatMap(([key, source], index) => [
      [`${index}.js`, `${source}\nexport const inner = () => f();`],
      [`early${index}.js`, `import { '${key}' as f } from './${index}.js'; export const call = () => f();`],
    ]),
  );
  const source = `
    for (const [index, key] of ${JSON.stringify(forms.map(([key]) => key))}.entries()) {
      const [module, early] = [await import('./' + index + '.js'), await import('./early' + index + '.js')];
      const real = module[key];
      const handle = faker(module, key, 'fake');
      const late = await import('./early' + index + '.js?late');
      const answers = () => [module[key](), module.inner(), early.call(), late.call()].join();
      assert.equal(answers(), 'fake,fake,fake,fake', 'form ' + index);
      handle.restore();
      assert.equal(answers(), 'real,real,real,real');
      assert.equal(module[key], real);
    }`;
  assert.equal(hooked(files, source), 'done');
});

test('default exports without a name, and classes', () => {
  const sources = [
    'function () {}',
    'async function* () {}',
    'class {}\n[1].at(0)',
    'class extends Map {}',
    '() => {}',
  ];
  sources.push('\n/* why */ function\n() {}', '(function () {})', 'async () => {}');
  const files = Object.fromEntries(sources.map((text, index) => [`${index}.js`, `export default ${text}`]));
  files['class.js'] = 'export class Client {}\nexport const connect = () => new Client();';
  const source = `
    for (let index = 0; index < ${sources.length}; index++) {
      const module = await import('./' + index + '.js');
      assert.deepEqual([Object.keys(module), module.default.name], [['default'], 'default']);
      scope(() => assert.equal(faker(module, 'default', index) && module.default(), index));
    }
    const module = await import('./class.js');
    faker(module, 'Client', class { fake = true });
    assert.equal(module.connect().fake, true);`;
  assert.equal(hooked(files, source), 'done');
});

test('a fake on a barrel is installed on the source module, in node_modules too', () => {
  const files = {
    'node_modules/clock/package.json': '{"type":"module","exports":"./index.js"}',
    'node_modules/clock/index.js': clock,
    'star.js': "export * from 'clock'; export { hostname as host, EOL } from 'node:os';",
    'barrel.js':
      "import { stamp } from './star.js'; export { stamp }; export { now as time, host, EOL } from './star.js';",
  };
  const source = new URL('fixtures/fake-barrel-lands-module.js', import.meta.url);
  assert.equal(hooked(files, source), 'done');
});

test('values, layers, isolate and faker(fn) work on exports', () => {
  const files = { 'clock.js': `${clock}export const other = 5, limit = 5; export const doubled = () => limit * 2;` };
  const source = new URL('fixtures/values-layers-isolate-faker.js', import.meta.url);
  assert.equal(hooked(files, source), 'done');
});

test('a module that nobody fakes behaves as without the hook', () => {
  const files = {
    'a.js': `import { early } from './b.js';
      export const first = await early; export let count = 0; export const add = () => ++count;
      export default function () { return new Error().stack.split('\\n')[1].replace(/\\(.*\\//, '') }`,
    'b.js': `import hoisted from './a.js';
      export const early = typeof hoisted(), where = () => new Error().stack.split('\\n')[1].replace(/\\(.*\\//, '');`,
    'cut.js': 'export const a = 1; if (a)',
    'bare.js': 'export const a;',
    'data.json': '{"export": "const"}',
  };
  const source = new URL('fixtures/module-nobody-fakes-behaves.js', import.meta.url);
  assert.equal(run(source, { files, flags: flag }), run(source, { files }));
});

test('coverage is the same with the hook', () => {
  const files = { 'clock.js': clock, 'main.js': "import { now } from './clock.js'; now();" };
  const [plain, opened] = [[], flag].map((args) => {
    const folder = project(files);
    node(folder, [...args, 'main.js'], { NODE_V8_COVERAGE: join(folder, 'coverage') });
    const scripts = readdirSync(join(folder, 'coverage')).flatMap(
      (name) => JSON.parse(readFileSync(join(folder, 'coverage', name), 'utf8')).result,
    );
    const [whole, ...functions] = scripts.find(({ url }) => url.endsWith('/clock.js')).functions;
    return [whole.ranges.map(({ count }) => count), functions];
  });
  assert.equal(plain[1].length, 2);
  assert.deepEqual(opened, plain);
});

test('sources load the same however they are saved', () => {
  const decoys = [
    "'export const a = 1'",
    '`export const b = ${`export const ${1} }`}`',
    '/export const [/"]/.source',
    '4 / 2 / 1 /* export const c */',
  ];
  const saved = {
    'bom.js': `\ufeff${clock}`,
    'crlf.js': `export const text = 'a\\\r\nb'\r\n${clock.replaceAll(';\n', '\r\n')}`,
    'shebang.js': `#!/usr/bin/env node '\n${clock}`,
    'comment.js': `${clock}// no final newline`,
    'names.js': "const 今 = () => 'real'; export const é = 1, stamp = () => 'at ' + 今(); export { 今 as now };",
    'minified.js': 'const n=()=>"real",s=()=>"at "+n();export{n as now,s as stamp}',
    'decoys.js': `export const text = [${decoys}].join() // export const d\nif (text) /'/.test(text)\n${clock}`,
    'shadows.js': `const globalThis = 1, Symbol = 2, Object = 3; export const value = 4;\n${clock}`,
    'query.js': clock,
  };
  const report = (extra) => `
    for (const name of ${JSON.stringify(Object.keys(saved))}) {
      const module = await import('./' + name + '?v=1#top');
      console.log(module, module.stamp());
      ${extra}
    }`;
  const check = "scope(() => assert.equal(faker(module, 'now', 'fake') && module.stamp(), 'at fake', name));";
  assert.equal(run(report(check), { files: saved, flags: flag }), run(report(''), { files: saved }));
});

test('the hook may also be given with --require, or twice', () => {
  const source = "import * as clock from './clock.js'; faker(clock, 'now', 'fake'); console.log(clock.stamp());";
  for (const given of [
    ['--require', 'fakethrough/register'],
    [...flag, ...flag],
  ]) {
    assert.equal(run(source, { files: { 'clock.js': clock }, flags: given }), 'at fake');
  }
});

test('a worker inherits the hook', () => {
  const worker = `import { faker } from 'fakethrough'; import * as clock from './clock.js';
    faker(clock, 'now', 'fake'); console.log(clock.stamp());`;
  const source = "import { Worker } from 'node:worker_threads'; new Worker('./worker.js');";
  assert.equal(run(source, { files: { 'clock.js': clock, 'worker.js': worker }, flags: flag }), 'at fake');
});

test('a source that the hook cannot read loads untouched, and faking it says why', () => {
  // Valid, but a slash after the body of a function is taken for a regular expression.
  const files = { 'odd.js': `${clock}export const odd = function () {} / 2;` };
  const source = `
    import * as odd from './odd.js';
    assert.equal(odd.stamp(), 'at real');
    assert.throws(() => faker(odd, 'now', 1), { code: 'UNREADABLE_MODULE', message: /odd\\.js: .* on line 3/ });`;
  assert.equal(hooked(files, source), 'done');
});

test('a source past the limit of size or nesting loads untouched, and faking it says why', () => {
  const limit = 32 * 1024 * 1024;
  const padded = (length) => `${clock}//`.padEnd(length, '.');
  const nested = (depth) => `${clock}${'{;/**/'.repeat(depth)}${'}'.repeat(depth)}`;
  const files = {
    'long.js': padded(limit),
    'longer.js': padded(limit + 1),
    'deep.js': nested(1000),
    'deeper.js': nested(1010),
  };
  assert.equal(hooked(files, new URL('fixtures/source-limits.js', import.meta.url)), 'done');
});

test('a fake on the namespace of CommonJS is installed on its exports', () => {
  const files = { 'plain.cjs': "exports.now = () => 'real';" };
  const source = `
    import * as plain from './plain.cjs';
    assert.deepEqual(scope(() => faker(plain, 'now', 2) && [plain.now(), plain.default.now()]), [2, 2]);
    assert.equal(faker(plain.default, 'now', 1) && plain.default.now(), 1);`;
  assert.equal(hooked(files, source), 'done');
});

test('faker(fn) finds builtins and globals by identity', () =>
  scope(() => {
    const { userInfo } = os;
    const handle = faker(os.userInfo, () => ({ ...os.userInfo(), username: 'ada' }));
    assert.deepEqual([os.userInfo().username, handle.original], ['ada', userInfo]);
    faker(userInfo, PASS);
    faker(os.tmpdir, '/fake', { record: false });
    faker(Math.random, 0.5);
    const parse = faker(parseFloat, () => Number.parseFloat('1') + 1);
    assert.deepEqual([os.userInfo().username, os.tmpdir(), Math.random()], ['ada', '/fake', 0.5]);
    assert.deepEqual([parseFloat('5'), Number.parseFloat('5'), parse.calls.length], [2, 2, 2]);
    refuses(() => faker(function hostname() {}, 1), 'NO_HOLDER', /hostname/, /faker\(object/);
  }));

test('faker(fn) finds every CommonJS export, and calls the fake once through a forwarding getter', () => {
  const files = {
    'clock.cjs': "exports.now = () => 'real';",
    'alias.cjs': "exports.time = require('./clock.cjs').now;",
    'barrel.cjs':
      "const clock = require('./clock.cjs'); module.exports = { get now() { return clock.now }, __esModule: true };",
  };
  const source = new URL('fixtures/faker-fn-finds-every.js', import.meta.url);
  assert.equal(run(source, { files }), '1 2 real 3 file text');
});

test('an instrumented module that has no function of its own survives garbage collection', () => {
  const source = `
    import * as limits from './limits.js';
    await new Promise((resolve) => setTimeout(resolve));
    gc();
    console.log(faker(limits, 'most', 2) && limits.most);`;
  assert.equal(run(source, { files: { 'limits.js': 'export const most = 1;' }, flags: ['--expose-gc', ...flag] }), '2');
});
