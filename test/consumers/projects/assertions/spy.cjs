/** Tries a fake's spy on the runner's matchers, passing and failing. */
module.exports = ({ faker, scope, sequence, throws }, expect, mocker) =>
  scope(() => {
    const disk = { read() {}, close() {} };
    const read = faker(disk, 'read', sequence('one', 'two', throws(new Error())));
    const close = faker(disk, 'close', undefined);
    expect(read.spy).not.toHaveBeenCalled();
    disk.read('a.txt');
    disk.read('b.txt', { size: 1 });
    expect(() => disk.read('c.txt')).toThrow();
    disk.close();

    const matchers = {
      toHaveBeenCalledTimes: [[3], [2]],
      toHaveBeenCalledWith: [['b.txt', { size: expect.any(Number) }], ['z.txt']],
      toHaveBeenNthCalledWith: [
        [1, 'a.txt'],
        [2, 'a.txt'],
      ],
      toHaveBeenLastCalledWith: [['c.txt'], ['a.txt']],
      toHaveReturnedTimes: [[2], [3]],
      toHaveReturnedWith: [['two'], ['three']],
      toHaveNthReturnedWith: [
        [1, 'one'],
        [3, 'one'],
      ],
    };
    for (const [name, [right, wrong]] of Object.entries(matchers)) {
      expect(read.spy)[name](...right);
      expect(read.spy).not[name](...wrong);
      expect(() => expect(read.spy)[name](...wrong)).toThrow(/faker\(object, 'read'\)/);
    }
    expect(read.spy).toHaveReturned();
    expect(close.spy).toHaveLastReturnedWith(undefined);
    expect(() => expect(read.spy).toHaveBeenCalledWith('z.txt')).toThrow(/a\.txt.*b\.txt.*c\.txt/s);
    expect(() => expect(read.spy).not.toHaveBeenCalled()).toThrow(/a\.txt/);
    // Only Vitest has these.
    if (expect(1).toHaveBeenCalledBefore) {
      expect(read.spy).toHaveBeenCalledBefore(close.spy);
      expect(close.spy).toHaveBeenCalledAfter(read.spy);
      expect(close.spy).toHaveBeenCalledExactlyOnceWith();
      expect(() => expect(close.spy).toHaveBeenCalledBefore(read.spy)).toThrow(/before/);
    }
    const notify = mocker.fn();
    notify();
    disk.close();
    notify();
    const [[first, last], [, between]] = [notify, close.spy].map(({ mock }) => mock.invocationCallOrder);
    expect([first < between, between < last]).toEqual([true, true]);
    if (expect(1).toHaveBeenCalledBefore) {
      expect(read.spy).toHaveBeenCalledBefore(notify);
      expect(() => expect(notify).toHaveBeenCalledBefore(close.spy)).toThrow(/before/);
    }
    const tree = { walk: (visit) => visit() };
    const walk = faker(tree, 'walk', (visit) => visit());
    tree.walk(() => expect(walk.spy.mock.results).toEqual([{ type: 'incomplete', value: undefined }]));
    expect(walk.spy).toHaveReturned();
    read.clear();
    expect(() => expect(read.spy).toHaveBeenCalled()).toThrow();
  });

/** The same for a `fakeFn`, which they take as it is. */
module.exports.ofFakeFn = async ({ fakeFn, fakeInstance, faker, rejects, resolves, scope, sequence }, expect) => {
  const load = fakeFn(sequence(resolves('one'), async () => 'two', rejects(new Error())));
  expect(load).not.toHaveBeenCalled();
  expect(() => expect(load).toHaveBeenCalled()).toThrow(/fakeFn\(\)/);
  await Promise.allSettled([load('a'), load('b'), load('c')]);
  const matchers = {
    toHaveBeenCalledTimes: [3, 2],
    toHaveBeenCalledWith: ['b', 'z'],
    toHaveBeenLastCalledWith: ['c', 'a'],
    toHaveReturnedTimes: [3, 2],
  };
  if (expect(1).toHaveResolved)
    Object.assign(matchers, { toHaveResolvedTimes: [2, 3], toHaveResolvedWith: ['two', 'three'] });
  for (const [name, [right, wrong]] of Object.entries(matchers)) {
    expect(load)[name](right);
    expect(() => expect(load)[name](wrong)).toThrow(/fakeFn\(\)/);
  }
  const names = fakeInstance(Map, { get: resolves('Ada') });
  await names.get(1);
  expect(() => expect(names.get).toHaveBeenCalledWith(2)).toThrow(/fakeInstance\(Map\)\.get/);
  await scope(async () => {
    const api = { Client: class {}, load: async () => 'real' };
    const [client, loaded] = [faker(api, 'Client', {}), faker(api, 'load', resolves('fake'))];
    expect([new api.Client(), await api.load()][0]).toBe(client.spy.mock.instances[0]);
    if (expect(1).toHaveResolved) expect(loaded.spy).toHaveLastResolvedWith('fake');
  });
};

/** A fake over one of the runner's own mocks. Each negated matcher must fail once there is a call. */
module.exports.overMock = ({ faker, scope }, expect, mocker) =>
  scope(() => {
    const mailer = { send: mocker.fn() };
    faker(mailer, 'send', 'sent');
    for (const clear of [() => mocker.clearAllMocks(), () => mailer.send.mockClear(), () => mocker.resetAllMocks()]) {
      expect(mailer.send).not.toHaveBeenCalled();
      mailer.send('ada');
      expect(mailer.send).toHaveBeenCalledTimes(1);
      expect(mailer.send).toHaveBeenCalledWith('ada');
      expect(() => expect(mailer.send).not.toHaveBeenCalled()).toThrow();
      expect(() => expect(mailer.send).not.toHaveBeenCalledWith('ada')).toThrow();
      expect(() => expect(mailer.send).not.toHaveReturnedWith('sent')).toThrow();
      clear();
      expect(() => expect(mailer.send).toHaveBeenCalled()).toThrow();
    }
    mailer.send.extra = 1;
    expect(mailer.send.extra).toBe(1);
  });

/** The idioms that edit `mock.calls`, and a returned promise. The runner's own mock is the oracle. */
module.exports.likeMock = async ({ fakeFn, scope }, expect, mocker) => {
  for (const make of [mocker.fn, fakeFn]) {
    const mock = make();
    mock(1);
    mock(2);
    expect([mock.mock.calls.shift(), mock.mock.calls.shift()]).toEqual([[1], [2]]);
    mock(3);
    expect(() => expect(mock).not.toHaveBeenCalled()).toThrow();
    mock.mock.calls.length = 0;
    expect(mock).not.toHaveBeenCalled();
    if (!expect(1).toHaveResolved) continue;
    await scope(() => mock.mockReturnValue(Promise.resolve(1))());
    expect(mock).toHaveResolvedWith(1);
    expect(() => expect(mock).not.toHaveResolvedWith(1)).toThrow();
  }
};
