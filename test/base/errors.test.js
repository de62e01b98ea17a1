import assert from 'node:assert/strict';
import { test } from 'node:test';
import * as library from 'fakethrough';
import { forbidLeaks, read, refuses } from '../support/helpers.js';

forbidLeaks();

const { fakeEnv, fakeProps, faker, isolate, mapping, match, PASS, restoreAll, restoreEach, scope } = library;
const { rejects, throws, withFakes } = library;

test('the stack of an error reaches the line of the test', () => {
  const { stack } = refuses(() => fakeProps(Object.freeze({}), { key: 1 }), 'LOCKED');
  assert.match(stack.split('\n').slice(0, 5).join(), /errors\.test\.js/);
});

test("every error has the caller's line as its first frame", async () => {
  const declining = (member, fake = PASS, target = { member }) =>
    faker(target, 'member', fake, { strict: true }) && target;
  const frozen = (target = { port: 80 }) => faker(target, 'port', 81) && Object.freeze(target);
  const beneathAsync = (target = declining(() => {})) => faker(target, 'member', async () => PASS) && target;
  const attempts = [
    () => faker({}, 'absent', 1),
    () => faker(() => {}, 1),
    () => faker(Math, 'random', 1, { strcit: true }),
    () => fakeEnv({ A: {} }),
    () => isolate(() => fakeEnv({ TZ: 'UTC' })),
    () => mapping([1]),
    () => match(),
    () => throws(),
    () => rejects(),
    () => scope(),
    () => restoreEach(),
    () => withFakes(() => {})(1),
    () => declining(() => {}).member(),
    () => new (declining(class {}).member)(),
    () => declining(1).member,
    () => declining(Date, async () => PASS).member(),
    () => beneathAsync().member(),
    () => frozen() && restoreAll(),
    () => scope(() => frozen()),
    () => scope(async () => frozen()),
  ];
  const lines = read('test/base/errors.test.js').split('\n');
  for (const attempt of attempts) {
    const { stack } = await (async () => attempt())().then(assert.fail, (error) => error);
    restoreAll();
    const line = lines.findIndex((text) => text.includes(`${attempt}`)) + 1;
    assert.match(stack, /^FakerError: /);
    assert.match(/^ +at .*/m.exec(stack)[0], new RegExp(`errors\\.test\\.js:${line}:`), stack);
  }
  assert.equal(Error.stackTraceLimit, 10);
});

test('the shipped code is not minified', () => {
  for (const file of ['index.mjs', 'index.cjs']) assert.match(read(`dist/${file}`), /^ *function faker\(/m);
});
