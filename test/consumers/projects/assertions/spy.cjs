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
