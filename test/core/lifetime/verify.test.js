import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { test } from 'node:test';
import { configure, fakeEnv, fakeProps, faker, isolate, mapping, PASS, restoreAll, scope, throws } from 'fakethrough';
import { forbidLeaks, read, refuses } from '../../support/helpers.js';

forbidLeaks();

const verify = true;
const send = () => 'real';
const boom = new Error('boom');
const ignoring = (work) => (async () => work())().catch(() => {});

test('a fake that was never called fails at its restore, after the property is back, and names its line', async () => {
  const mail = { send };
  const make = () => faker(mail, 'send', 'fake', { verify });
  const line =
    read('test/core/lifetime/verify.test.js')
      .split('\n')
      .findIndex((text) => text.includes('const make =')) + 1;
  const here = new RegExp(`verify\\.test\\.js:${line}:`);
  for (const end of [() => make().restore(), () => make() && restoreAll(), () => scope(make)]) {
    const { stack } = refuses(
      end,
      'UNVERIFIED',
      /^faker\(object, 'send'\), created at/,
      here,
      /never called.*captured/s,
    );
    assert.match(/^ +at .*/m.exec(stack)[0], here);
    assert.equal(mail.send, send);
  }
  await assert.rejects(
    isolate(async () => make()),
    { code: 'UNVERIFIED' },
  );
  assert.equal(
    refuses(() => scope(() => make() && faker({ send }, 'send', 1, { verify })), 'UNVERIFIED').errors.length,
    2,
  );
});

test('any call or read verifies a fake, recorded or not', () => {
  const mail = { send, port: 25 };
  const seen = scope(() => {
    faker(mail, 'send', PASS, { verify, record: false });
    faker(mail, 'port', 26, { verify });
    return [mail.send(), mail.port];
  });
  assert.deepEqual(seen, ['real', 26]);
});

test('a failed assertion or a DECLINED error that the code under test has caught makes the restore throw', async () => {
  const cases = [
    [() => assert.equal(1, 2), {}, 'ERR_ASSERTION'],
    [async () => assert.equal(1, 2), { propagate: true }, 'ERR_ASSERTION'],
    [PASS, { strict: true }, 'DECLINED'],
    [async () => PASS, { strict: true }, 'DECLINED'],
  ];
  for (const [fake, options, code] of cases) {
    const mail = { send };
    const handle = faker(mail, 'send', fake, { verify, ...options });
    await ignoring(mail.send);
    assert.throws(handle.restore, (error) => error.code === 'UNVERIFIED' && error.cause.code === code);
    handle.restore();
  }
});

test('an error from throws(), or from the original, does not fail verify', () =>
  scope(() => {
    const mail = { send, check: () => assert.fail('real') };
    faker(mail, 'send', throws(boom), { verify });
    faker(mail, 'check', () => mail.check(), { verify });
    assert.throws(mail.send, boom);
    assert.throws(mail.check, /real/);
  }));

test("the body's error wins, and so does a failed restore", async () => {
  const body = () => {
    faker({ send }, 'send', 1, { verify });
    throw boom;
  };
  assert.throws(() => scope(body), boom);
  await assert.rejects(
    scope(async () => body()),
    boom,
  );
  const mail = { send };
  const frozen = () => faker(mail, 'send', 1, { verify }) && Object.freeze(mail);
  refuses(() => scope(frozen), 'RESTORE_FAILED', /^1 of the faked properties/, /never called/);
});

test('configure sets the defaults of later fakes, and accepts the object that it returned', () => {
  const mail = { send };
  const before = faker(mail, 'send', PASS);
  const initial = configure({ strict: true, verify: true });
  const earlier = configure({ record: false, verify: undefined });
  assert.deepEqual([earlier.strict, earlier.verify, earlier.record, mail.send()], [true, true, true, 'real']);
  before.restore();
  restoreAll();
  scope(() => {
    const own = faker(mail, 'send', PASS, { strict: false, record: undefined });
    assert.deepEqual([mail.send(), own.calls], ['real', []]);
    faker(mail, 'send', PASS);
    assert.throws(mail.send, { code: 'DECLINED' });
  });
  configure(initial);
  assert.deepEqual(configure({}), initial);
});

test('configure throws for bad options, and changes nothing', () => {
  const initial = configure({});
  for (const options of [undefined, true, { strict: true, verfy: true }, { strict: true, record: 1 }]) {
    refuses(() => configure(options), 'INVALID_ARGUMENT', /configure\(\)/);
  }
  assert.deepEqual(configure({}), initial);
});

test("the library's own fakes ignore the defaults", (t) => {
  const earlier = configure({ strict: true, verify: true });
  t.after(() => configure(earlier));
  const inChild = () => `${execFileSync(process.execPath, ['-p', 'process.env.FT_ID'])}`.trim();
  assert.equal(
    isolate(() => fakeEnv({ FT_ID: 'private' }) && inChild()),
    'private',
  );
});

test('a mapping that was called but never matched fails, and shows the calls beside the keys', () => {
  const mail = { send };
  const sending = (fake, ...names) =>
    scope(() => faker(mail, 'send', fake, { verify }) && names.map((to) => mail.send(to)));
  for (const fake of [mapping({ ada: 1 }), mapping({ ada: 1 }, 2)]) {
    refuses(
      () => sending(fake, 'Ada', 'bob'),
      'UNVERIFIED',
      /never matched.*has: 'ada'.*send\('Ada'\).*send\('bob'\)/s,
    );
  }
  assert.deepEqual(sending(mapping({ ada: 1 }), 'bob', 'ada'), ['real', 1]);
});

test('an uncalled fake passes verify if a newer one covered it, or if the test has read its calls', () => {
  const mail = { send };
  const excuses = [
    () => faker(mail, 'send', 2),
    () => fakeProps(mail, { send }),
    (handle) => handle.calls,
    (handle) => handle.spy,
  ];
  for (const excuse of excuses) assert.ok(scope(() => excuse(faker(mail, 'send', 1, { verify }))));
  refuses(() => scope(() => faker(mail, 'send', 1, { verify }) && faker(mail, 'send', 1, { on: 'set' })), 'UNVERIFIED');
});

test('the list of causes is shown once, however many fakes were never called', () => {
  const three = () => [1, 2, 3].map((answer) => faker({ send }, 'send', answer, { verify }));
  const { message } = refuses(() => scope(three), 'UNVERIFIED', /getter that returns a new object/);
  assert.deepEqual([message.match(/never called/g).length, message.match(/usual causes/g).length], [3, 1]);
});

test("an application's error with actual and expected does not fail verify if propagate lets it through", () => {
  const conflict = Object.assign(new RangeError('conflict'), { actual: 1, expected: 2 });
  const mail = { send };
  const catching = (propagate) =>
    scope(() => {
      faker(
        mail,
        'send',
        () => {
          throw conflict;
        },
        { verify, propagate },
      );
      assert.throws(mail.send, conflict);
    });
  for (const propagate of [true, [RangeError]]) catching(propagate);
  assert.equal(refuses(() => catching(undefined), 'UNVERIFIED').cause, conflict);
});
