// The tests that every runner must pass. Each project hands in the library, and its runner's own tools.

const assert = require('node:assert/strict');
const childProcess = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');

/** Compares as JSON, since Jest has two realms. */
const same = (actual, expected) => assert.equal(JSON.stringify(actual), JSON.stringify(expected));
const wait = (delay) => new Promise((resolve) => setTimeout(resolve, delay));

module.exports = (library, runner) => {
  const { activeFakes, fakeEnv, faker, isolate, mapping, PASS, restoreAll, restoreEach, scope, throws } = library;
  const { describe, test } = runner;

  describe('restoreEach', () => {
    const target = { suite: 0, test: 0 };
    restoreEach(runner);
    runner.before(() => void faker(target, 'suite', 1));
    runner.after(restoreAll);
    for (const round of ['first', 'second']) {
      test(`the ${round} test has only the fakes of the suite`, () => {
        same(target, { suite: 1, test: 0 });
        faker(target, 'test', 1);
      });
    }
  });

  runner.concurrently('isolate', (concurrent) => {
    let [open, most] = [0, 0];
    for (const id of ['a', 'b', 'c']) {
      concurrent(`test ${id} sees its own fakes`, () =>
        isolate(async () => {
          most = Math.max(most, ++open);
          faker(os, 'hostname', id);
          faker(process, 'version', id);
          fakeEnv({ FT_ID: id });
          await wait(50);
          const later = await new Promise((resolve) => childProcess.exec('echo $FT_ID', (_, out) => resolve(out)));
          const now = childProcess.execSync('echo $FT_ID');
          same(
            [os.hostname(), process.version, process.env.FT_ID, later, `${now}`],
            [id, id, id, `${id}\n`, `${id}\n`],
          );
          assert.ok(most > 1, 'the tests did not overlap');
          open--;
        }),
      );
    }
  });

  describe('with the runner', () => {
    runner.afterEach(() => same(activeFakes().length, 0));

    test('its failed assertions are no decline', () =>
      scope(async () => {
        const target = { run: () => 'real' };
        for (const failure of runner.failures) {
          faker(target, 'run', failure);
          await assert.rejects(async () => target.run(), undefined, `${failure}`);
          restoreAll();
        }
      }));

    test('its mock function is a fake', () =>
      scope(() => {
        const { fake, count } = runner.fn((path) => (path === 'app.conf' ? true : PASS));
        faker(fs, 'existsSync', fake);
        same([fs.existsSync('app.conf'), fs.existsSync('absent'), count()], [true, false, 2]);
      }));

    if (runner.any) {
      test('its matchers work in a mapping', () =>
        scope(() => {
          const target = { run: () => 'real' };
          faker(target, 'run', mapping([[[runner.any(String), { id: runner.any(Number) }], 'fake']]));
          same(
            [target.run('a', { id: 1 }), target.run(1, { id: 1 }), target.run('a', { id: 'b' })],
            ['fake', 'real', 'real'],
          );
        }));
    }

    const orders = [
      'theirs ours -theirs -ours',
      'theirs ours -ours -theirs',
      'ours theirs -theirs -ours',
      'ours theirs -ours -theirs',
    ];
    function play(order, theirs, ours) {
      const steps = { theirs, ours: () => ours().restore };
      for (const step of order.split(' ')) steps[`-${step}`] = steps[step]();
    }

    for (const order of orders) {
      test(`its spy shares a member: ${order}`, () => {
        const real = () => 'real';
        const target = { run: real };
        play(
          order,
          () => runner.spyOn(target, 'run'),
          () => faker(target, 'run', 'fake'),
        );
        same(target.run(), 'real');
        // In the last order the spy puts back the ended dummy, which acts as the original.
        if (order !== orders[3]) assert.equal(target.run, real);
      });

      test(`its fake timers share setTimeout: ${order}`, async () => {
        play(order, runner.fakeTimers, () => faker(globalThis, 'setTimeout', 0));
        same(await wait(1).then(() => 'fired'), 'fired');
      });
    }

    test('promises, errors and values from Node are understood', () =>
      scope(async () => {
        const missing = () => fs.promises.readFile('absent');
        const target = { load: async () => 'real', check: () => 'real' };
        const { calls } = faker(target, 'load', missing);
        same([await target.load(), calls[0].declined.code], ['real', 'ENOENT']);
        faker(target, 'check', () => fs.readFileSync({}), { propagate: [TypeError] });
        assert.throws(target.check, { code: 'ERR_INVALID_ARG_TYPE' });
        faker(
          target,
          'check',
          mapping([[[{ root: '/', dir: '/', base: 'a', ext: '', name: 'a' }], throws(new Error('matched'))]]),
        );
        assert.throws(() => target.check(require('node:path').parse('/a')), /matched/);
      }));

    test('fakeEnv reaches child processes and the time zone', () => {
      const look = () => [process.env.FT_ID, `${childProcess.execSync('echo $FT_ID')}`, new Date(0).getHours()];
      const before = look();
      scope(() => {
        fakeEnv({ FT_ID: 'fake', TZ: 'Asia/Tokyo' });
        same(look(), ['fake', 'fake\n', 9]);
      });
      same(look(), before);
    });
  });
};
