import os from 'node:os';
import * as chai from 'chai';
import * as library from 'fakethrough';
import sinon from 'sinon';
import describeTools from '../sinon.cjs';
import suite from '../suite.cjs';

// The hooks of `Deno.test` apply to a whole file, so a group runs them around steps of its own.
let group: Record<string, unknown[]> | undefined;
const add = (list) => (hook) => group[list].push(hook);
suite(library, {
  describe(name, body) {
    group = { before: [], beforeEach: [], tests: [], afterEach: [], after: [] };
    body();
    const { before, beforeEach, tests, afterEach, after } = group;
    group = undefined;
    Deno.test(name, async (t) => {
      for (const hook of before) hook();
      for (const [title, run] of tests) {
        for (const hook of beforeEach) hook();
        await t.step(title, run);
        for (const hook of afterEach) hook();
      }
      for (const hook of after) hook();
    });
  },
  test: (name, body) => (group ? group.tests.push([name, body]) : Deno.test(name, body)),
  before: add('before'),
  after: add('after'),
  beforeEach: add('beforeEach'),
  afterEach: add('afterEach'),
  ...describeTools(chai, sinon),
});

Deno.test('using ends a fake with its block', () => {
  {
    using host = library.faker(os, 'hostname', 'box');
    library.faker(Deno.cwd, () => '/fake').restore();
    chai.expect([os.hostname(), host.calls.length]).to.eql(['box', 1]);
  }
  chai.expect(library.activeFakes()).to.eql([]);
});
