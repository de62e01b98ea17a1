import assert from 'node:assert/strict';
import fs from 'node:fs';
import { test } from 'node:test';
import vm from 'node:vm';
import { fakeProps, faker, mapping, match, PASS, REST, rejects, scope, sequence, throws } from 'fakethrough';
import { forbidLeaks, refuses } from '../support/helpers.js';

forbidLeaks();

function faked(fake, options) {
  const target = { run: () => 'real' };
  faker(target, 'run', fake, options);
  return target.run;
}

test('a mapped path is faked, and any other reaches the disk', () =>
  scope(() => {
    const denied = new Error('denied');
    faker(fs, 'readFileSync', mapping({ 'app.conf': 'debug=1', 'locked.conf': throws(denied) }));
    assert.equal(fs.readFileSync('app.conf', 'utf8'), 'debug=1');
    assert.throws(() => fs.readFileSync('locked.conf'), denied);
    assert.throws(() => fs.readFileSync('absent.conf'), { code: 'ENOENT' });
    assert.match(fs.readFileSync(import.meta.filename, 'utf8'), /^import assert/);
  }));

test('an object mapping has own keys only, and never turns an object into a key', () =>
  scope(() => {
    const run = faked(mapping({ 1: 'one', nothing: undefined, undefined: 'no', '[object Object]': 'no' }));
    assert.deepEqual([run(1), run('1'), run('nothing')], ['one', 'one', undefined]);
    for (const key of ['toString', '__proto__', undefined, {}, ['1']]) assert.equal(run(key), 'real');
  }));

test('a Map mapping compares keys by identity', () =>
  scope(() => {
    const key = {};
    const run = faked(mapping(new Map().set(key, 'object').set(1, 'one')));
    assert.deepEqual([run(key), run({}), run(1), run('1')], ['object', 'real', 'one', 'real']);
  }));

test('among lists an identical one wins, then the first that is equal or matches', () =>
  scope(() => {
    const exact = { id: 1 };
    const run = faked(
      mapping([
        [[{ id: 1 }], 'equal'],
        [[exact], 'identical'],
        [[match((value) => typeof value === 'number'), 'x'], 'matched'],
        [[{ tags: [match((tag) => tag > 'm')] }], 'nested'],
        [[], 'none'],
      ]),
    );
    assert.deepEqual([run(exact), run({ id: 1 }), run(5, 'x'), run()], ['identical', 'equal', 'matched', 'none']);
    assert.deepEqual([run({ tags: ['z'] }), run({ tags: ['a'] })], ['nested', 'real']);
    for (const args of [[5], [5, 'x', 1], [undefined], [{ id: '1' }], [{ id: 1, more: 2 }]]) {
      assert.equal(run(...args), 'real');
    }
  }));

test('deep equality sees hidden contents, cycles and classes, also in another realm', () =>
  scope(() => {
    const fits = (expected, actual) => faked(mapping([[[expected], 'yes']]))(actual) === 'yes';
    const sources = ['new Date(1)', 'new Date(2)', 'new Map([[1, {}]])', 'new Map', '/a/', '/b/', '[1]', '({0: 1})'];
    sources.push('new Uint8Array(2)', 'new Error("a")', 'new Error("b")', '({a: undefined})', '({b: undefined})');
    for (const one of sources) {
      for (const other of sources) {
        assert.equal(fits(vm.runInThisContext(one), vm.runInThisContext(other)), one === other, `${one} ${other}`);
        assert.equal(fits(vm.runInThisContext(one), vm.runInNewContext(other)), one === other, `${one} ${other}`);
      }
    }
    const ring = () => {
      const node = {};
      return Object.assign(node, { node });
    };
    assert.ok(fits(ring(), ring()));
    assert.ok(fits(new URL('a:b'), new URL('a:b')) && !fits(new URL('a:b'), new URL('a:c')));
    assert.ok(!fits({}, new (class Point {})()));
    assert.ok(
      !fits(
        () => {},
        () => {},
      ),
    );
  }));

test('a sequence uses one entry for each call, and builders nest', () =>
  scope(async () => {
    const error = new Error('later');
    const run = faked(
      mapping({ a: sequence(1, (_, extra) => extra, PASS, rejects(error)), b: mapping({ b: 'deep' }) }),
    );
    assert.deepEqual([run('a'), run('b'), run('a', 2), run('a')], [1, 'deep', 2, 'real']);
    await assert.rejects(run('a'), error);
    assert.equal(run('a'), 'real');
  }));

test('a builder is an ordinary function', () => {
  const lookUp = mapping({ a: 1 });
  assert.deepEqual([lookUp('a'), lookUp('b')], [1, PASS]);
});

test('a strict mapping lists its keys', () =>
  scope(() => {
    const run = faked(mapping({ a: 1, b: 2 }), { strict: true });
    refuses(() => run('c'), 'DECLINED', /run\('c'\)/, /'a', 'b'/);
  }));

test('a malformed builder throws', () => {
  for (const table of [undefined, 'a', new Set(), () => {}, Promise.resolve()]) {
    refuses(() => mapping(table), 'INVALID_ARGUMENT', /plain object, a Map, or an array/);
  }
  for (const pair of [['a', 1], [['a']], [['a'], 1, 2], 'a']) {
    refuses(
      () => mapping([[[], 0], pair]),
      'INVALID_ARGUMENT',
      /\[\[firstArgument, secondArgument\], answer\] as entry 1/,
    );
  }
  refuses(() => match('a'), 'INVALID_ARGUMENT', /function/);
  refuses(() => throws(), 'INVALID_ARGUMENT', /the error/);
  refuses(() => rejects(), 'INVALID_ARGUMENT', /the error/);
});

test('otherwise also applies when a nested mapping misses or a sequence is used up, and PASS still falls through', () =>
  scope(() => {
    const table = { a: sequence('once'), b: mapping([[['b', 1], 'deep']]), c: sequence(PASS), d: mapping({}, PASS) };
    const run = faked(mapping(table, 'default'));
    assert.deepEqual([run('a'), run('a'), run('b', 1), run('b', 2)], ['once', 'default', 'deep', 'default']);
    assert.deepEqual([run('c'), run('c'), run('d')], ['real', 'default', 'real']);
    assert.equal(mapping({ a: sequence() }, 'default')('a'), 'default');
  }));

test('REST stands for any further arguments, or none, and only at the end of a list', () =>
  scope(() => {
    const run = faked(
      mapping([
        [[{ id: 1 }, 2], 'exact'],
        [['a', REST], 'open'],
        [[match(Array.isArray), 1, REST], 'two'],
        [[REST], 'any'],
      ]),
    );
    assert.deepEqual(
      [run('a'), run('a', 1, 2), run([], 1), run([]), run({ id: 1 }, 2), run()],
      ['open', 'open', 'two', 'any', 'exact', 'any'],
    );
    const misplaced = [
      () => mapping([[[REST, 1], 1]]),
      () => mapping([[[{ list: [1, REST] }], 1]]),
      () => mapping([[[], REST]]),
      () => mapping({}, REST),
      () => sequence(REST),
      () => faked(REST),
      () => fakeProps({}, { key: REST }),
      faked(() => REST),
    ];
    for (const attempt of misplaced) refuses(attempt, 'INVALID_ARGUMENT', /last item/);
  }));
