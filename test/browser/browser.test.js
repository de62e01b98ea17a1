import assert from 'node:assert/strict';
import { once } from 'node:events';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { test } from 'node:test';
import { angular, apps, execute, nodes, readCoverage, root } from '../consumers/kit.js';
import { launchOptions } from './project/launch.js';

/** The parts of the main suite that can run anywhere. Their tests that need Node skip themselves. */
const PORTABLE = ['answers', 'api', 'core/calls', 'core/layers', 'core/lifetime', 'handles', 'objects', 'support'];
const NEEDS_NODE = /(fake-env|warning|copies-model|isolate)[.\w]*$/;
const table = readFileSync(join(root, 'docs/modules.md'), 'utf8');
const documented = (name) =>
  table
    .split('\n')
    .find((line) => line.startsWith(`| ${name} |`))
    ?.match(/(?<=\| )(yes|no|error)\b/g)
    .join(' ');

for (const [version, tools] of Object.entries({ 4: angular, 5: apps })) {
  const folder = tools.project({});
  cpSync(join(import.meta.dirname, 'project'), folder, { recursive: true });
  const filter = (path) => !NEEDS_NODE.test(path);
  for (const part of PORTABLE)
    cpSync(join(root, 'test', part), join(folder, 'suite', part), { recursive: true, filter });

  for (const browser of Object.keys(launchOptions)) {
    const vitest = (args, more) => {
      const env = { BROWSER_NAME: browser, VITEST_MAJOR: version, ...more };
      return execute(folder, [nodes[24], tools.vitest, 'run', '--browser.enabled', ...args], { env }).stdout;
    };
    const title = `Vitest ${version} in ${browser}`;

    test(`${title}: the main suite's portable tests, and the model`, (t) => {
      const output = vitest(['suite/', '--reporter=verbose'], { NO_PLUGIN: '1' });
      const [summary, passed] = /Tests +(\d+) passed.*/.exec(output);
      t.diagnostic(summary);
      assert.match(output, /✓.*matches the model/);
      assert.ok(passed >= 100, summary);
    });

    test(`${title}: the targets of a page, and its row of the table`, () => {
      const output = vitest(['page', 'probe', 'stand-in'], { NO_PLUGIN: '1' });
      // This runs apart, because Vitest itself can lose a `vi.mock` that follows another file's.
      vitest(['unchanged'], { NO_PLUGIN: '1' });
      assert.equal(/ROW (.*)/.exec(output)[1], documented('Vitest in a browser'));
    });

    test(`${title}: the same with the plugin, and every kind of export`, () => {
      const output = vitest(['page', 'probe', 'stand-in', 'opened']);
      vitest(['unchanged']);
      assert.equal(/ROW (.*)/.exec(output)[1], documented('Vitest in a browser, plugin'));
    });

    if (version !== '5' || browser !== 'chromium') continue;
    test(`${title}: V8's coverage is the same with the plugin`, () => {
      const flags = ['--coverage', '--coverage.reporter=json-summary', '--coverage.include=lib/clock.js'];
      const [plain, opened] = [{ NO_PLUGIN: '1' }, {}].map(
        (env) => vitest(['unchanged', ...flags], env) && readCoverage(folder),
      );
      assert.ok(plain.total.functions.pct > 0 && plain.total.functions.pct < 100);
      assert.deepEqual(opened, plain);
      assert.match(vitest(['opened', ...flags]), /3 passed/);
    });
  }
}

for (const browser of Object.keys(launchOptions)) {
  test(`Angular's builder in ${browser}, and its row of the table`, () => {
    const folder = angular.project({});
    cpSync(join(angular.work, 'angular'), folder, { recursive: true });
    for (const name of ['lib', 'launch.js'])
      cpSync(join(import.meta.dirname, 'project', name), join(folder, name === 'lib' ? 'src/lib' : name), {
        recursive: true,
      });
    writeFileSync(
      join(folder, 'src/probe.spec.ts'),
      `// @ts-nocheck\n${readFileSync(join(import.meta.dirname, 'project/probe.test.js'))}`,
    );
    const provider = `playwright({ launchOptions: launchOptions.${browser} })`;
    writeFileSync(
      join(folder, 'vitest-base.config.js'),
      `import { playwright } from '@vitest/browser-playwright'; import fakethrough from 'fakethrough/vite'; import { launchOptions } from './launch.js';
      export default { plugins: [fakethrough()], optimizeDeps: { include: ['react', 'react-dom/server.browser'] },
        test: { browser: { enabled: true, headless: true, api: { host: '127.0.0.1' }, provider: ${provider}, instances: [{ browser: '${browser}' }] } } };`,
    );
    const { stdout } = execute(folder, [nodes[24], angular.tool('@angular/cli/bin/ng.js'), 'test']);
    assert.match(stdout, new RegExp(`${browser}.*6 passed`, 's'));
    assert.equal(/ROW (.*)/.exec(stdout)[1], documented("Angular's builder in a browser, plugin"));
  });

  test(`a plain page in ${browser}, whose policy forbids eval, fakes globals`, async (t) => {
    const files = {
      '/': '<script type="module" src="main.js"></script>',
      '/clock.js': 'export const now = () => 1;',
      '/main.js': `import { faker, mapping, resolves, scope } from './dist/index.mjs'; import * as clock from './clock.js';
        const refusal = (attempt) => { try { attempt(); } catch (error) { return error.code ?? error.name; } };
        const text = async (url) => (await fetch(url)).text();
        const seen = await scope(async () => faker(window, 'fetch', mapping({ api: resolves(new Response('fake')) })) && [await text('api'), await text('real')]);
        console.log('SEEN ' + [seen, await text('api'), refusal(() => faker(clock, 'now', 1)), refusal(() => eval('1'))]);`,
    };
    assert.equal(await seenIn(t, browser, files, "default-src 'self'"), 'SEEN fake,real,real,NEEDS_REGISTER,EvalError');
  });

  test(`importAnew throws in a plain page in ${browser}, and its advice works`, async (t) => {
    const files = {
      '/': `<script type="importmap">{ "imports": { "./db.js": "./stand-in.js" } }</script>
        <script type="module" src="main.js"></script>`,
      '/stand-in.js': "export const query = () => 'fake';",
      '/main.js': `import { importAnew } from './dist/index.mjs'; import { query } from './db.js';
        try { importAnew(() => import('./db.js')); } catch ({ message }) { console.log('SEEN ' + [query(), message]); }`,
    };
    assert.match(await seenIn(t, browser, files, "default-src 'self' 'unsafe-inline'"), /^SEEN fake,.*an import map/);
  });
}

/** Serves the files beside the package, and gives the line that the page prints. */
async function seenIn(t, browser, given, policy) {
  const files = {
    '/dist/index.mjs': readFileSync(join(apps.work, 'node_modules/fakethrough/dist/index.mjs')),
    ...given,
  };
  const server = createServer(({ url }, response) => {
    response.setHeader('content-type', url.endsWith('js') ? 'text/javascript' : 'text/html');
    response.setHeader('content-security-policy', policy).end(files[url] ?? 'real');
  }).listen(0, '127.0.0.1');
  t.after(() => server.close());
  await once(server, 'listening');
  const playwright = await import(apps.tool('playwright/index.mjs'));
  const running = await playwright[browser].launch(launchOptions[browser]);
  t.after(() => running.close());
  const page = await running.newPage();
  const printed = page.waitForEvent('console', (message) => message.text().startsWith('SEEN'));
  await page.goto(`http://127.0.0.1:${server.address().port}`);
  return (await printed).text();
}
