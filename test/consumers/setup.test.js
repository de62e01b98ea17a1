// The setup holds in every form of config, and alone changes nothing.

import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { clients, execute, flag, jests, mocha, nodes, project, readCoverage, run, usual, vitests } from './kit.js';

const plugin = "import fakethrough from 'fakethrough/vite';";
const wrap = "const { withFakethrough } = require('fakethrough/jest');";
const clock = "export function now() { return 'real'; }\nexport const inside = () => now();";
const faking = `import { faker } from 'fakethrough'; import * as clock from './clock';
  test('inside', () => expect(faker(clock, 'now', 'fake') && clock.inside()).toBe('fake'));`;
const babel = { presets: [['@babel/preset-env', { targets: { node: 20 } }], '@babel/preset-typescript'] };
const typed = {
  'package.json': JSON.stringify({ babel }),
  'tsconfig.json': '{ "compilerOptions": { "isolatedModules": true, "module": "commonjs", "esModuleInterop": true } }',
  'clock.ts': clock,
  'a.test.ts': faking,
};
const heapOf = (output) => Number(/HEAP (\d+)/.exec(output)[1]);
const big = 'const table = new Array(1e6).fill(1.5); function size() { return table.length; }';
const showHeap = "afterAll(() => { gc(); process.stdout.write('HEAP ' + process.memoryUsage().heapUsed + '\\n'); });";

const forms = {
  'node_modules/hooks/index.js': "exports.useId = () => 'real';",
  'node_modules/is-server/index.js': "module.exports = 'server';",
  'conf.json': '{ "mode": "real" }',
  'aliased.ts': `${clock}\nexport { now as time };\nexport default now;`,
  'barrel.ts': "export { now } from './clock';",
  'app.ts': `import * as hooks from 'hooks'; import { mode } from './conf.json'; import where from 'is-server';
    import { now } from './clock'; import { time } from './aliased';
    export const look = () => [hooks.useId(), mode, where].join(), read = () => now(), alias = () => time();`,
  'forms.test.ts': `import { faker, fakeProps, restoreAll, scope } from 'fakethrough'; import * as hooks from 'hooks'; import * as conf from './conf.json';
    import * as server from 'is-server'; import * as app from './app'; import * as aliased from './aliased';
    afterEach(restoreAll);
    test('import * as', () => {
      faker(hooks, 'useId', 'fake'), fakeProps(conf, { mode: 'fake' }), fakeProps(server, { default: 'fake' });
      expect(app.look()).toBe('fake,fake,fake');
      restoreAll();
      expect(scope(() => faker(server, 'default', 'fake') && app.look())).toBe('real,real,fake');
      expect(app.look()).toBe('real,real,server');
    });
    test('two names', () => {
      for (const key of ['now', 'time', 'default']) expect(scope(() => faker(aliased, key, 1) && aliased.inside())).toBe(1);
      expect(faker(aliased, 'now', 1) && app.alias()).toBe(1);
    });
    for (const [name, install] of Object.entries({ fn: (m) => faker(m.clock.now, 1), barrel: (m) => faker(m.barrel, 'now', 1) })) {
      test('isolateModules: ' + name, () => void jest.isolateModules(() => {
        const loaded = { clock: require('./clock'), barrel: require('./barrel'), app: require('./app') };
        expect(install(loaded) && loaded.app.read()).toBe(1);
      }));
    }`,
};

for (const [version, tools] of Object.entries(jests)) {
  const jest = (folder, ...flags) => run(folder, nodes[24], '--expose-gc', tools.jest, '-i', ...flags);
  const configs = {
    'the default': 'withFakethrough({})',
    'a preset': "withFakethrough({ preset: 'ts-jest' })",
    "a preset of the project's": "withFakethrough({ preset: './shared/jest-preset.json' })",
    // Jest 29 itself cannot load one.
    ...(version !== '29' && {
      'a preset that awaits': "withFakethrough({ preset: './shared/late.mjs' })",
      'an inline project whose preset awaits': "withFakethrough({ projects: [{ preset: './shared/late.mjs' }] })",
    }),
    'a preset at an absolute path': `withFakethrough({ preset: '<rootDir>/shared${version === '29' ? '' : '/jest-preset.json'}' })`,
    'the first of two patterns':
      "withFakethrough({ transform: { '\\\\.ts$': ['@swc/jest', {}], '.': 'fakethrough/jest' } })",
    'an inline project, in a promise': "withFakethrough(Promise.resolve({ projects: [{ preset: 'ts-jest' }] }))",
    'a function, twice': 'withFakethrough(withFakethrough(async () => ({})))',
  };
  for (const [name, config] of Object.entries(configs)) {
    test(`Jest ${version}: withFakethrough wraps ${name}`, () => {
      const text = '{ "transform": { "\\\\.ts$": "@swc/jest" } }';
      const preset = { 'shared/jest-preset.json': text, 'shared/late.mjs': `export default await ${text};` };
      assert.match(
        jest(tools.project({ ...typed, ...preset, 'jest.config.js': `${wrap} module.exports = ${config};` })),
        /1 passed/,
      );
    });
  }

  test(`Jest ${version}: withFakethrough instruments ES modules that have no transformer`, () => {
    const config =
      "import { withFakethrough } from 'fakethrough/jest'; export default withFakethrough({ transform: {} });";
    const folder = tools.project({ 'jest.config.js': config, 'clock.js': clock, 'a.test.js': faking });
    assert.match(run(folder, nodes[24], '--experimental-vm-modules', tools.jest), /1 passed/);
  });

  test(`Jest ${version}: a preset that is not found is an error`, () => {
    const folder = tools.project({
      ...typed,
      'jest.config.js': `${wrap} module.exports = withFakethrough({ preset: 'absent' });`,
    });
    assert.match(execute(folder, [nodes[24], tools.jest], { status: 1 }).stderr, /cannot find the preset 'absent'/);
  });

  test(`Jest ${version}: a preset is found beside the config, also when a shared file wraps that`, () => {
    const folder = tools.project({
      'package.json': '{}',
      'base.js': `${wrap} module.exports = (config) => withFakethrough(config);`,
      'app/jest.config.js': "module.exports = require('../base.js')({ preset: './preset.js' });",
      'app/preset.js': 'module.exports = { transform: {} };',
      'app/a.test.js': "test('a', () => expect(1).toBe(1));",
    });
    assert.match(run(folder, nodes[24], tools.jest, '-c', 'app/jest.config.js'), /1 passed/);
  });

  test(`Jest ${version}: a fake that is never restored lasts for its file, and reaches neither the next nor Jest`, () => {
    const body = `test('a', () => {
        expect(os.hostname()).not.toBe('fake');
        faker(os, 'hostname', 'fake', { verify: true });
        faker(os, 'uptime', 1, { verify: true });
        jest.restoreAllMocks();
      });
      test('b', () => {
        expect(os.hostname()).toBe('fake');
        fakeAll(fs, { readFileSync: '{}' });
      });`;
    const imports =
      "import fs from 'fs'; import os from 'os'; import { jest } from '@jest/globals'; import { fakeAll, faker } from 'fakethrough';";
    const requires = "const [fs, os, { fakeAll, faker }] = ['fs', 'os', 'fakethrough'].map((name) => require(name));";
    const folder = tools.project({
      'jest.config.js': "export default { transform: {}, testRegex: 'test.c?js$', restoreMocks: true };",
      ...Object.fromEntries(['a', 'b'].map((name) => [`${name}.test.js`, imports + body])),
      ...Object.fromEntries(['c', 'd'].map((name) => [`${name}.test.cjs`, requires + body])),
    });
    assert.match(run(folder, nodes[24], '--experimental-vm-modules', tools.jest, '--runInBand'), /Tests: +8 passed/);
  });

  test(`Jest ${version}: a file with no transformer keeps its stack and its coverage`, () => {
    const [plain, opened] = ['', 'withFakethrough'].map((call) => {
      const folder = tools.project({
        'package.json': '{}',
        'boom.js': 'const one = () => 1;\nexports.boom = () => {\n  if (one) throw new Error("boom");\n};\n',
        'a.test.js': "test('boom', () => require('./boom.js').boom());",
        'jest.config.js': `${wrap} module.exports = ${call}({ transform: {}, coverageReporters: ['json-summary'] });`,
      });
      const { stderr } = execute(folder, [nodes[24], tools.jest, '--coverage'], { status: 1 });
      return [/boom\.js:[\d:]+/.exec(stderr)[0], readCoverage(folder).total];
    });
    assert.deepEqual([opened, plain[0]], [plain, 'boom.js:3:18']);
  });

  test(`Jest ${version}: a setup file may replace process with a copy`, () => {
    const config = `${wrap} module.exports = withFakethrough({ setupFiles: ['./setup.js'] });`;
    assert.match(
      jest(
        tools.project({
          ...typed,
          'setup.js': 'global.process = { __proto__: Object.getPrototypeOf(process), ...process };',
          'jest.config.js': config,
        }),
      ),
      /1 passed/,
    );
  });

  test(`Jest ${version}: a module that a factory has made can be faked, as CommonJS and as an ES module`, () => {
    const body = `test('a', () => { expect([scope(() => faker(host, 'open', 'fake') && fakeProps(host, { version: 2 }) && look()), look()]).toEqual(['fake2', 'stub1']); });`;
    const head = "import { fakeProps, faker, scope } from 'fakethrough'; import { jest } from '@jest/globals';";
    const factory = "'./host.js', () => ({ __esModule: true, version: 1, open: () => 'stub' })";
    const files = {
      'host.js': 'throw 1;',
      'app.js': "import { open, version } from './host.js'; export const look = () => open() + version;",
    };
    const common = tools.project({
      ...files,
      'package.json': typed['package.json'],
      'jest.config.js': `${wrap} module.exports = withFakethrough({});`,
      'a.test.js': `${head} import * as host from './host.js'; import { look } from './app.js'; jest.mock(${factory}); ${body}`,
    });
    assert.match(jest(common), /1 passed/);
    const modern = tools.project({
      ...files,
      'jest.config.cjs': `${wrap} module.exports = withFakethrough({ transform: {} });`,
      'a.test.js': `${head} jest.unstable_mockModule(${factory}); const host = await import('./host.js'); const { look } = await import('./app.js'); ${body}`,
    });
    assert.match(run(modern, nodes[24], '--experimental-vm-modules', tools.jest), /1 passed/);
  });

  test(`Jest ${version}: a transformer is found from the root of its project`, () => {
    const files = {
      'package.json': '{}',
      'jest.config.js': "module.exports = { projects: ['<rootDir>/app'] };",
      'app/jest.config.js': `${wrap} module.exports = withFakethrough({ transform: { 'one.test.js$': '<rootDir>/own.cjs', 'two.test.js$': ['local', { word: 2 }] } });`,
      'app/own.cjs': "exports.process = (code) => ({ code: code.replace('WORD', 1) });",
      'app/node_modules/local/index.js':
        "exports.createTransformer = ({ word }) => ({ process: (code) => ({ code: code.replace('WORD', word) }) });",
      'app/src/one.test.js': "test('one', () => expect(WORD).toBe(1));",
      'app/src/two.test.js': "test('two', () => expect(WORD).toBe(2));",
    };
    const folder = tools.project(files);
    for (const from of ['.', 'app/src']) assert.match(jest(join(folder, from)), /2 passed/);
  });

  for (const transformer of ['babel-jest', 'ts-jest', '@swc/jest']) {
    test(`Jest ${version} around ${transformer}: every form of import and export follows, with no eval`, () => {
      const config = { transform: { '\\.ts$': transformer } };
      const folder = tools.project({
        ...typed,
        'jest.config.js': `${wrap} module.exports = withFakethrough(${JSON.stringify(config)});`,
        ...forms,
      });
      // Jest 29 itself does not start without it.
      const env = version === '29' ? {} : { NODE_OPTIONS: '--disallow-code-generation-from-strings' };
      assert.match(execute(folder, [nodes[24], tools.jest, 'forms'], { env }).stderr, /4 passed/);
    });
  }

  test(`Jest ${version}: modules that a reset drops are freed, also after a globalSetup, and those in use can be faked`, () => {
    const files = {
      'package.json': '{}',
      'start.js': 'function start() {} module.exports = start;',
      'big.js': `${big} module.exports = { size };`,
      'host.js': "const { hostname } = require('os'); exports.host = () => hostname();",
      'a.test.js': `const { host } = require('./host.js'); for (let i = 0; i < 30; i++) test('t' + i, () => void require('./big.js')); ${showHeap}
        test('kept', () => { gc(); if (globalThis.__fakethrough__) expect(require('fakethrough').faker(require('os'), 'hostname', 1, { copies: true }) && host()).toBe(1); });`,
    };
    const [plain, opened] = ['', 'withFakethrough'].map((call) =>
      heapOf(
        jest(
          tools.project({
            ...files,
            'jest.config.js': `${wrap} module.exports = ${call}({ resetModules: true, globalSetup: './start.js' });`,
          }),
        ),
      ),
    );
    assert.ok(opened - plain < 30e6, `${opened} against ${plain}`);
  });
}

test('a file whose types Jest strips itself is instrumented', () => {
  const config = `${wrap} module.exports = withFakethrough({ transform: {}, extensionsToTreatAsEsm: ['.ts'] });`;
  const folder = project({
    'jest.config.cjs': config,
    'clock.ts': clock.replace('now()', 'now(): string'),
    'a.test.ts': faking,
  });
  assert.match(run(folder, nodes[24], '--experimental-vm-modules', usual.jest), /1 passed/);
});

test('under tsx, the default import of a module that is one function follows in CommonJS', () => {
  const folder = project({
    'send.cjs': "module.exports = () => 'real';",
    'app.cts': "import send from './send.cjs'; export const run = () => send();",
    'main.cts': `import { faker, scope } from 'fakethrough'; import send from './send.cjs'; import { run } from './app.cts';
      console.log([true, false].map((copies) => scope(() => faker(send, 'fake', { copies }) && run())).join(), run());`,
  });
  assert.equal(run(folder, nodes[24], '--import', 'tsx', ...flag, 'main.cts'), 'fake,fake real\n');
});

test('under Rstest, an error and a warning say that it is not supported', () => {
  const source = `import os from 'node:os'; import { test } from '@rstest/core'; import { faker } from 'fakethrough'; import * as ky from 'ky';
    test('a', () => { faker(os, 'hostname', 'box').restore(); faker(ky, 'default', 1); });`;
  const { stdout, stderr } = execute(
    clients.project({ 'a.test.js': source }),
    [nodes[24], clients.tool('@rstest/core/bin/rstest.js'), 'run'],
    { status: 1 },
  );
  for (const message of [/FakerError.*does not support Rstest/, /IMPORTS_STAY_REAL.*does not support Rstest/])
    assert.match(stdout + stderr, message);
});

test('ts-jest without source maps: coverage is the same', () => {
  const config =
    "{ coverageReporters: ['json-summary'], transform: { '\\\\.ts$': ['ts-jest', { tsconfig: { sourceMap: false, isolatedModules: true } }] } }";
  const [plain, opened] = ['', 'withFakethrough'].map((call) => {
    const folder = project({
      ...typed,
      'a.test.ts': "import { now } from './clock'; test('a', () => void now());",
      'jest.config.js': `${wrap} module.exports = ${call}(${config});`,
    });
    run(folder, nodes[24], usual.jest, '--coverage');
    return readCoverage(folder).total;
  });
  assert.deepEqual(opened, plain);
});

for (const [version, tools] of Object.entries(vitests)) {
  const vitest = (config, files, env) => {
    const folder = tools.project({ 'vitest.config.js': `${plugin} export default ${config};`, ...files });
    return execute(folder, [nodes[24], tools.vitest, 'run', '--globals'], { env }).stdout;
  };

  test(`Vitest ${version}: an inline project inherits the plugin, which needs no eval`, () => {
    const options = "{ globals: true, execArgv: ['--disallow-code-generation-from-strings'] }";
    const config = `{ plugins: [fakethrough()], test: { projects: [{ extends: true, test: ${options} }] } }`;
    assert.match(vitest(config, { 'clock.js': clock, 'a.test.js': faking }), /1 passed/);
  });

  test(`Vitest ${version}: a module that a factory has made can be faked, and the names of JSON follow its default`, () => {
    const source = `import { fakeAll, fakeProps, faker, scope } from 'fakethrough'; import * as host from './host.js'; import conf, { limit } from './conf.json';
      vi.mock('./host.js', () => ({ version: 1, open: () => 'stub' }));
      test('a', () => {
        const installs = [() => faker(host, 'open', 'fake'), () => faker(host, 'version', 2), () => fakeProps(host, { version: 3 }), () => fakeAll(host, { open: 'all' }), () => faker(conf, 'limit', 9), () => 1];
        expect(installs.map((install) => scope(() => install() && host.open() + host.version + limit)).join()).toBe('fake13,stub23,stub33,all13,stub19,stub13');
      });`;
    assert.match(
      vitest('{ plugins: [fakethrough()] }', {
        'host.js': 'throw 1;',
        'conf.json': '{ "limit": 3 }',
        'a.test.js': source,
      }),
      /1 passed/,
    );
  });

  test(`Vitest ${version}: faker(fn) reaches the object that a factory has returned`, () => {
    const source = `import { faker } from 'fakethrough'; import { now } from './clock.js';
      vi.mock('./clock.js', async (original) => ({ ...(await original()) }));
      test('a', () => expect([faker(now, 'fake').restore, now()][1]).toBe('fake'));`;
    for (const config of ['{ plugins: [fakethrough()] }', '{}']) {
      assert.match(vitest(config, { 'clock.js': clock, 'a.test.js': source }), /1 passed/);
    }
  });

  test(`Vitest ${version}: the plugin also works through createVitest`, () => {
    const folder = tools.project({
      'vitest.config.js': `${plugin} export default { plugins: [fakethrough()], test: { globals: true } };`,
      'clock.js': clock,
      'a.test.js': faking,
      'api.js':
        "import { createVitest } from 'vitest/node'; const vitest = await createVitest('test', { watch: false }); await vitest.start(); await vitest.close();",
    });
    assert.match(run(folder, nodes[24], 'api.js'), /1 passed/);
  });

  test(`Vitest ${version}: a build or a server that a test starts is left alone`, () => {
    const source = `import { build, createServer } from 'vite';
      test('vite', async () => {
        const options = { configFile: 'vitest.config.js', logLevel: 'silent' };
        const { output } = await build({ ...options, build: { ssr: 'clock.js', write: false } });
        const server = await createServer({ ...options, server: { middlewareMode: true, ws: false } });
        const { code } = await server.transformRequest('/clock.js');
        await server.close();
        for (const text of [output[0].code, code]) expect(text).toMatch(/^(?!.*__fakethrough__).*inside/s);
      });`;
    assert.match(vitest('{ plugins: [fakethrough()] }', { 'clock.js': clock, 'a.test.js': source }), /1 passed/);
  });

  test(`Vitest ${version}: modules that a reset drops are freed`, () => {
    const source = `for (let i = 0; i < 30; i++) test('t' + i, async () => { vi.resetModules(); await import('./big.js'); }); ${showHeap}`;
    const files = { 'big.js': `${big} export { size };`, 'a.test.js': source };
    const [plain, opened] = ['', 'fakethrough()'].map((call) =>
      heapOf(vitest(`{ plugins: [${call}] }`, files, { NODE_OPTIONS: '--expose-gc' })),
    );
    assert.ok(opened - plain < 30e6, `${opened} against ${plain}`);
  });

  test(`Vitest ${version}: vi.mock of a builtin gives the same under jsdom`, () => {
    const files = {
      'has.js': "import { existsSync } from 'node:fs'; export const has = () => existsSync('absent');",
      'a.test.js': `import { has } from './has.js'; test('a', () => console.log('HAS', has()));
        vi.mock('node:fs', async (original) => ({ ...(await original()), default: { existsSync: () => true } }));`,
    };
    const [plain, opened] = ['', 'fakethrough()'].map(
      (call) => /HAS \w+/.exec(vitest(`{ plugins: [${call}], test: { environment: 'jsdom' } }`, files))[0],
    );
    assert.equal(opened, plain);
  });

  test(`Vitest ${version}: fakeAll(process) does not stop the runner, and a fake that is never restored still gives its warning`, () => {
    const source = `import { fakeAll, faker } from 'fakethrough';
      test('one', async () => { const all = fakeAll(process, { cwd: '/x' }); await new Promise((done) => setTimeout(done, 150)); all.restore(); });
      test('two', () => { faker(Math, 'hypot', () => JSON.parse('{')); Math.hypot(); });`;
    const output = run(tools.project({ 'a.test.js': source }), nodes[24], tools.vitest, 'run', '--globals');
    assert.match(output, /2 passed.*FAKE_THREW/s);
  });
}

test('Mocha: neither fakeAll(console) nor an UNVERIFIED hides a test', () => {
  const source = `import { fakeAll, faker, restoreAll, restoreEach } from 'fakethrough';
    for (const setUp of [() => restoreEach({ beforeEach, afterEach }), () => afterEach(restoreAll)]) describe('suite', () => {
      setUp();
      it('unverified', () => void faker({ log() {} }, 'log', 1, { verify: true }));
      it('quiet', () => void fakeAll(console, {}, { otherwise: undefined }));
      it('quiet and wrong', () => { fakeAll(console, { log: undefined }); throw new Error('wrong'); });
    });`;
  const { stdout } = execute(project({ 'a.js': source }), [nodes[24], mocha, 'a.js'], { status: 4 });
  assert.match(stdout, /1\) unverified.*✔ quiet.*2\) quiet and wrong.*3\) unverified.*✔ quiet.*4\) quiet and wrong/s);
});

test("Mocha: a setup file with mochaHooks restores each test's fakes, and one with the hooks of node:test is an error", () => {
  const spec = `import assert from 'node:assert'; import os from 'node:os'; import { faker } from 'fakethrough';
    it('fakes', () => void faker(os, 'hostname', 'fake'));
    it('is real again', () => assert.notEqual(os.hostname(), 'fake'));`;
  const library = "import { restoreEach } from 'fakethrough';";
  const folder = project({
    'a.spec.js': spec,
    'b.spec.js': spec,
    'right.js': `${library} export const mochaHooks = { beforeEach: [], afterEach: [] }; restoreEach(mochaHooks);`,
    'wrong.js': `${library} import { afterEach, beforeEach } from 'node:test'; restoreEach({ beforeEach, afterEach });`,
  });
  for (const node of [process.execPath, nodes[26]]) {
    for (const options of [[], ['--parallel', '--jobs=2'], ['--node-option', 'import=fakethrough/register']]) {
      const command = (setup) => [node, mocha, ...options, '--require', setup, '*.spec.js'];
      const output = run(folder, ...command('./right.js'));
      assert.match(output, /4 passing/);
      assert.doesNotMatch(output, /Warning/);
      assert.match(execute(folder, command('./wrong.js'), { status: 1 }).stderr, /hooks of node:test.*mochaHooks/);
    }
  }
});
