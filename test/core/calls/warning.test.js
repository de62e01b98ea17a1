import assert from 'node:assert/strict';
import { mock, test } from 'node:test';
import { setImmediate as tick } from 'node:timers/promises';
import { configure, faker, mapping, PASS, scope, sequence, throws } from 'fakethrough';
import { forbidLeaks, run } from '../../support/helpers.js';

forbidLeaks();

const raise = () => {
  throw new RangeError('boom');
};
const heard = [];
process.removeAllListeners('warning').on('warning', (warning) => heard.push(warning));

/** The warnings that come of calling a fake once for each list of arguments, in a scope. */
async function warningsOf(fake, lists, options) {
  await scope(async () => {
    const disk = { remove: () => 'real' };
    faker(disk, 'remove', fake, options);
    for (const args of lists) await (async () => disk.remove(...args))().catch(() => {});
  });
  await tick();
  return heard.splice(0);
}

test('a fake that only threw gives one warning, with its label, the line and the fixes', async () => {
  for (const fake of [raise, async () => raise(), sequence(PASS, raise)]) {
    const [{ code, message }, ...more] = await warningsOf(fake, [[], [], []]);
    assert.deepEqual([code, more], ['FAKE_THREW', []]);
    assert.match(message, /^faker\(object, 'remove'\) threw, so the call fell through/);
    assert.match(message, /RangeError: boom\n +at .*raise .*warning\.test\.js:\d+.*throws\(error\).*propagate.*PASS/s);
  }
  assert.equal(process.listeners('exit').filter(({ name }) => name === 'end').length, 0);
});

test('a fake that handles some calls and throws on others gives no warning', async () => {
  for (const answer of ['fake', undefined, async () => 'fake', throws(new Error())]) {
    assert.deepEqual(await warningsOf(sequence(raise, answer, raise), [[], [], []]), []);
  }
});

test('a mock function, or a call with a callback, warns even if the fake has handled other calls', async () => {
  const mocked = mock.fn((path) => path ?? raise());
  for (const fake of [
    mocked,
    mapping([
      [['a'], 1],
      [[], mocked],
    ]),
  ]) {
    const warnings = await warningsOf(fake, [['a'], [], []]);
    assert.deepEqual(
      warnings.map(({ message }) => /mock function/.test(message)),
      [true],
    );
  }
  const warnings = await warningsOf((done) => done(), [[() => 1], [raise], [raise]]);
  assert.deepEqual(
    warnings.map(({ message }) => /may have run twice/.test(message)),
    [true],
  );
});

test('with any propagate, or strict, there is no warning', async () => {
  for (const options of [{ propagate: false }, { propagate: [TypeError] }, { strict: true }]) {
    assert.deepEqual(await warningsOf(mock.fn(raise), [[raise]], options), []);
  }
  const earlier = configure({ propagate: false });
  const silent = await warningsOf(raise, [[]]);
  configure(earlier);
  assert.deepEqual([silent.length, (await warningsOf(raise, [[]])).length], [0, 1]);
});

test('a fake that rejects after its restore, or that is never restored, also warns', async () => {
  const disk = { remove: () => 'real' };
  await scope(() => [faker(disk, 'remove', () => tick().then(raise)), disk.remove()])[1];
  await tick();
  assert.equal(heard.splice(0).length, 1);
  const source = `
    process.on('warning', ({ code }) => console.log(code));
    faker(Math, 'random', () => JSON.parse('{'));
    Math.random();`;
  for (const ending of ['', 'await null; process.exit();']) assert.equal(run(source + ending), 'FAKE_THREW');
});

test('a swallowed error with a system code warns even if the fake has handled other calls', async () => {
  const failWith = (code) => () => {
    throw Object.assign(new Error('failed'), { code });
  };
  for (const [code, count] of Object.entries({ ENOENT: 1, EAI_AGAIN: 1, ERR_INVALID_ARG_TYPE: 0, Empty: 0 })) {
    const warnings = await warningsOf(sequence('fake', failWith(code), failWith(code)), [[], [], []]);
    assert.equal(warnings.length, count, code);
  }
});
