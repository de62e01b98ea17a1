// Runs each section of docs/frameworks.md on the real framework, and what goes beyond that page.

import assert from 'node:assert/strict';
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { angular, apps, clients, execute, flag, jest, nodes, oldest, root, run, tool } from './kit.js';

const programs = {
  vitest: apps.vitest,
  jest,
  ng: angular.tool('@angular/cli/bin/ng.js'),
  playwright: apps.tool('@playwright/test/cli.js'),
  jasmine: tool('jasmine/bin/jasmine.js'),
};
const compilerOptions = {
  module: 'commonjs',
  target: 'es2022',
  experimentalDecorators: true,
  emitDecoratorMetadata: true,
  skipLibCheck: true,
};
/** What a project of that kind has anyway. */
const scaffolds = {
  'Next.js': { 'package.json': '{}' },
  NestJS: {
    'package.json': '{}',
    'tsconfig.json': JSON.stringify({ compilerOptions: { ...compilerOptions, types: ['jest'] } }),
  },
};
const passed = /[1-9] passed|pass [1-9]|1 spec, 0 failures/;

const sections = {};
for (const section of readFileSync(join(root, 'docs/frameworks.md'), 'utf8').split(/^## /m).slice(1)) {
  const name = section.split('\n')[0];
  const blocks = [...section.matchAll(/^```\w+\n((?:\/\/|<!--) (\S+).*?)^```/gms)];
  const [first, ...words] = /^```sh\n(.*)/m.exec(section)[1].split(' ');
  const command = [
    nodes[24],
    ...(first === 'npx'
      ? [programs[words[0]], ...words.slice(1)]
      : words.map((word) => (word.endsWith('/jest.js') ? jest : word))),
  ];
  const create = (more, tools = { Angular: angular, NestJS: clients }[name] ?? apps) => {
    const files = { ...scaffolds[name], ...Object.fromEntries(blocks.map(([, text, file]) => [file, text])), ...more };
    const folder = tools.project(files);
    if (name === 'Angular') cpSync(join(angular.work, 'angular'), folder, { recursive: true, force: false });
    return folder;
  };
  sections[name] = { create, command };
  test(name, () => assert.match(run(create(), ...command), passed));
}

test('NestJS 11', () => assert.match(run(sections.NestJS.create({}, apps), nodes[24], jest), passed));

function failure(name, files, command = sections[name].command, env = {}) {
  const { stdout, stderr } = execute(sections[name].create(files), command, { status: 1, env });
  return stdout + stderr;
}

test('Playwright: the setup also works for CommonJS, and errors name that setup', () => {
  const { create, command } = sections.Playwright;
  assert.match(run(create({ 'package.json': '{}' }), ...command), passed);
  for (const env of [{}, { NODE_OPTIONS: flag.join(' ') }]) {
    assert.match(
      failure('Playwright', { 'playwright.config.js': 'export default {};' }, command, env),
      /at the top of Playwright's config/,
    );
  }
});

test('Angular and Jasmine: errors name the right setup', () => {
  assert.match(
    failure('Angular', { 'vitest-base.config.js': 'export default {};' }),
    /fakethrough\/vite.*runnerConfig/,
  );
  const { stdout } = execute(sections.Jasmine.create(), [nodes[24], programs.jasmine, 'dice.spec.js'], { status: 3 });
  assert.match(stdout, /fakethrough\/register' in Jasmine's first helper/);
});

test('Angular: importAnew throws, and its advice works', () => {
  const spec = `import { Injectable } from '@angular/core'; import { TestBed } from '@angular/core/testing';
    import { fakeInstance, importAnew } from 'fakethrough'; import { expect, test } from 'vitest';
    @Injectable({ providedIn: 'root' })
    class Db { constructor() { throw new Error('DB_URL is missing'); } query() { return 'real'; } }
    test('a', () => {
      expect(() => importAnew(() => import('./price'))).toThrow(/give TestBed a provider/);
      TestBed.configureTestingModule({ providers: [{ provide: Db, useValue: fakeInstance(Db, { query: 'fake' }) }] });
      expect(TestBed.inject(Db).query()).toBe('fake');
    });`;
  const { create, command } = sections.Angular;
  assert.match(run(create({ 'src/app/price.spec.ts': spec }), ...command), passed);
});

for (const [version, tools] of Object.entries({ 18: oldest, 19: apps })) {
  test(`components on React ${version}`, () =>
    assert.match(run(join(tools.work, 'apps'), nodes[24], 'react.test.js'), passed));
}
test('NestJS: guards and containers', () =>
  assert.match(run(join(apps.work, 'apps'), nodes[24], 'nest.test.js'), passed));
test("Angular's fakeAsync", () => assert.match(run(join(angular.work, 'apps'), nodes[24], 'zone.test.cjs'), passed));
test("doubles in Angular's injector", () =>
  assert.match(run(join(angular.work, 'apps'), nodes[24], 'injector.test.js'), passed));
for (const version of ['22.14.0', '24']) {
  test(`pg, ioredis and the AWS SDK from an ES module, on Node ${version}`, () => {
    assert.match(run(join(apps.work, 'apps'), nodes[version], ...flag, 'clients.test.js'), passed);
  });
}
