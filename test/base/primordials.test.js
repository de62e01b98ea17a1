import assert from 'node:assert/strict';
import { test } from 'node:test';
import { read, run, runFixture } from '../support/helpers.js';

const expected = 'mapped,deep,real,2,made,string,private';

test('the library works while all that it could use is faked, and no fake sees its calls', () => {
  const source = new URL('fixtures/faked-builtins.js', import.meta.url);
  assert.equal(run(source), expected);
});

test('the library also works beside functions from fakeProps, and with a polluted Object.prototype', () => {
  const source = new URL('fixtures/replaced-builtins.js', import.meta.url);
  assert.equal(run(source), expected);
});

test("read-only properties of Object.prototype that are named like the library's fields change nothing", () => {
  const assigned = new Set(read('dist/index.mjs').match(/(?<=\.)\w+(?= (\?\?)?= )/g));
  const source = new URL('fixtures/read-only-prototype.js', import.meta.url);
  assert.equal(
    runFixture(source, { args: [...assigned, 'declined', 'error', 'errors'] }),
    `real,${expected},2,SyntaxError,2`,
  );
});
