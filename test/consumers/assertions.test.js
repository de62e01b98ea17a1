// Whatever a real assertion or mock library throws inside a fake reaches the caller, and its matchers take a spy.

import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { jests, nodes, oldest, run, usual, vitests } from './kit.js';

const runIn = ({ work }, ...args) => run(join(work, 'assertions'), nodes[24], ...args);

for (const [age, tools] of Object.entries({ old: oldest, new: usual })) {
  test(`${age} Sinon, Chai, expect.js and @hapi/code`, () => assert.equal(runIn(tools, 'libraries.js'), ''));
  test(`${age} Jasmine`, () => {
    assert.match(runIn(tools, tools.tool('jasmine/bin/jasmine.js'), 'jasmine.spec.js'), /1 spec, 0 failures/);
  });
}
for (const [version, tools] of Object.entries(vitests)) {
  test(`Vitest ${version}`, () => assert.match(runIn(tools, tools.vitest, 'run', 'vitest.test'), /5 passed/));
}
for (const [version, tools] of Object.entries(jests)) {
  const config = JSON.stringify({ testRegex: 'jest.test.cjs' });
  test(`Jest ${version}`, () => assert.match(runIn(tools, tools.jest, '--ci', '-c', config), /5 passed/));
}
