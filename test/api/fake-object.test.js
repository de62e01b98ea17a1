import assert from 'node:assert/strict';
import { test } from 'node:test';
import { format, inspect } from 'node:util';
import { fakeFn, fakeInstance, fakeObject, faker, mapping, rejects, resolves, throws } from 'fakethrough';
import { forbidLeaks, refuses } from '../support/helpers.js';

forbidLeaks();

test('a function or resolves() becomes a fakeFn, an object that contains one becomes a double, and other values stay', async () => {
  const [options, ready, kept] = [{ retries: 1 }, Promise.resolve(), fakeFn(1)];
  const fakes = {
    a: { b: { find: resolves('Ada'), fail: rejects(new Error('no')), boom: throws(new Error('boom')) } },
  };
  const client = fakeObject({ ...fakes, options, ready, kept, count: () => 2, list: [kept] });
  assert.deepEqual([await client.a.b.find(7), client.a.b.find.args, client.count()], ['Ada', [[7]], 2]);
  await assert.rejects(client.a.b.fail(), /no/);
  assert.throws(client.a.b.boom, /boom/);
  assert.ok(client.options === options && client.ready === ready && client.kept === kept && client.list[0] === kept);
  assert.ok(fakes.a.b.find instanceof Promise);
});

test('an unnamed property keeps its identity, and calling it throws an error with its path', () => {
  const client = fakeObject({ user: { find: () => 1 } });
  assert.equal(client.user.posts.count, client.user.posts.count);
  refuses(() => client.user.posts.count(5), 'DECLINED', /user\.posts\.count\(5\)/);
  client.user.posts.count.once(3);
  assert.deepEqual([client.user.posts.count(), client.user.posts.count.args], [3, [[5], []]]);
  refuses(() => client.user.posts.count.mockImplementation(5), 'INVALID_ARGUMENT', /user\.posts\.count/);
  const frozen = Object.freeze(fakeObject());
  assert.equal(frozen.find, frozen.find);
});

test('otherwise applies to each call of a chain, but never to then', async () => {
  const query = fakeObject({ execute: resolves(['tea']) }, { otherwise: () => query });
  assert.deepEqual(await query.where('open').limit(1).execute(), ['tea']);
  assert.equal(await query.where('open'), query);
});

test('fakes that form a cycle give doubles that form a cycle', () => {
  const fakes = { inner: { run: () => 1 } };
  fakes.inner.outer = fakes;
  const double = fakeObject(fakes);
  assert.equal(double.inner.outer, double);
});

test('bad input throws', () => {
  for (const fakes of [null, 5, [], () => {}]) refuses(() => fakeObject(fakes), 'INVALID_ARGUMENT', /fakeObject\(\)/);
  refuses(() => fakeObject({}, { strict: true }), 'INVALID_ARGUMENT', /strict/);
});

class Repo {
  find() {}
  onModuleInit() {}
  ngOnDestroy() {}
  *[Symbol.iterator]() {}
  [inspect.custom]() {}
  toJSON() {}
}

for (const [name, make] of Object.entries({ fakeObject, fakeInstance: (...args) => fakeInstance(Repo, ...args) })) {
  test(`${name} does not throw when a tool inspects it`, async () => {
    const double = make({ size: 1 });
    assert.equal(await double, double);
    assert.equal(JSON.stringify(double), '{"size":1}');
    assert.match(inspect(double) + format('%s %o', double, double) + String(double), /size: 1/);
    assert.deepEqual([double.onModuleInit(), double.ngOnDestroy()], [undefined, undefined]);
    assert.throws(() => assert.deepEqual(double, {}), { code: 'ERR_ASSERTION' });
  });

  test(`in a mapping, a ${name} equals only itself`, () => {
    const [ada, bob] = [make(), make()];
    const nameOf = fakeFn(
      mapping(
        [
          [[{ user: ada }], 'ada'],
          [[{ user: bob }], 'bob'],
        ],
        'nobody',
      ),
    );
    assert.deepEqual(
      [ada, bob, make(), {}].map((user) => nameOf({ user })),
      ['ada', 'bob', 'nobody', 'nobody'],
    );
  });

  test(`a fake on a method of a ${name} shows its calls there, and is restored`, () => {
    const double = make({ find: () => 'own' });
    const { find } = double;
    const { restore } = faker(double, 'find', 'fake');
    assert.deepEqual([double.find(1), double.find.args, double.find.mock.calls], ['fake', [[1]], [[1]]]);
    restore();
    assert.equal(double.find, find);
  });
}

test('in fakeInstance an answer under any name becomes a fakeFn, and a fakeFn is kept', async () => {
  const http = Object.assign(fakeFn(), { get: fakeFn('body') });
  const repo = fakeInstance(Repo, { abstract: resolves(1), field: throws(new Error('no')), http, find: http });
  assert.equal(await repo.abstract(), 1);
  assert.throws(repo.field, /no/);
  assert.ok(repo.http === http && repo.find === http);
});

test('to await a fakeInstance of a thenable never hangs', async () => {
  class Query {
    where() {}
    // biome-ignore lint/suspicious/noThenProperty: as in a query builder
    then() {}
  }
  const query = fakeInstance(Query, {}, { otherwise: () => query });
  await assert.rejects(async () => await query.where(), { code: 'DECLINED', message: /add then to the fakes/ });
  const plain = fakeInstance(Query);
  assert.equal(await plain, plain);
});

test('a constructor with one method is a class', () => {
  function Queue() {}
  Queue.prototype.size = () => 0;
  assert.equal(fakeInstance(Queue, { size: 1 }).size(), 1);
});

test('a property that is not named does not pass for a spy of Sinon, Jasmine or node:test', () => {
  const { send } = fakeObject({}, { otherwise: true });
  send();
  for (const name of ['called', 'notCalled', 'calledOnce', 'calledWith', 'callCount', 'lastCall', 'getCall', 'threw']) {
    refuses(() => send[name], 'INVALID_ARGUMENT', /send is not a spy.*send\.args/);
    refuses(() => !send[name], 'INVALID_ARGUMENT');
  }
  refuses(() => send.and.returnValue, 'INVALID_ARGUMENT', /fakeObject\(\)\.send is not a spy/);
  assert.deepEqual([send.calls.any, send.mock.callCount], [undefined, undefined]);
});

test('names that only look like those of a spy stay usable', () => {
  const client = fakeObject({ phone: { called: () => 'named' } }, { otherwise: 'other' });
  assert.deepEqual([client.phone.called(), client.called(), client.where.and()], ['named', 'other', 'other']);
});

test('in fakeInstance, resolves() under a name that is not a method can be awaited and called', async () => {
  const repo = fakeInstance(Repo, { ready: resolves('up'), find: resolves('row') });
  assert.deepEqual([await repo.ready, await repo.ready(), await repo.ready.finally(() => {})], ['up', 'up', 'up']);
  assert.equal(await repo.find, repo.find);
});

test('a class that is named in a double still recognizes its instances', () => {
  class NotFound extends Error {}
  const errors = fakeObject({ NotFound });
  assert.deepEqual(
    [new NotFound(), new Error()].map((error) => error instanceof errors.NotFound),
    [true, false],
  );
});
