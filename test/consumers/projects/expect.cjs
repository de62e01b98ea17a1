// Describes to the suite a runner whose tools are shaped like Jest's.

module.exports = ({ describe, test, beforeAll, afterAll, beforeEach, afterEach, expect }, mocker) => {
  expect.extend({ toBeAnswer: (value) => ({ pass: value === 42, message: () => 'not the answer' }) });
  return {
    describe,
    test,
    before: beforeAll,
    after: afterAll,
    beforeEach,
    afterEach,
    concurrently: (name, body) => describe(name, () => body(test.concurrent)),
    failures: [
      () => expect(1).toBe(2),
      () => expect({ a: 1 }).not.toEqual({ a: 1 }),
      () => expect(() => {}).toThrow(),
      () => expect(1).toBeAnswer(),
      () => expect(1).toHaveBeenCalled(),
      () => expect(mocker.fn()).toHaveBeenCalledWith(1),
      async () => await expect(Promise.resolve(1)).resolves.toBe(2),
      async () => await expect(Promise.resolve(1)).rejects.toBe(1),
      () => require('node:assert').strictEqual(1, 2),
    ],
    fn(body) {
      const fake = mocker.fn(body);
      return { fake, count: () => fake.mock.calls.length };
    },
    any: expect.any,
    spyOn(target, key) {
      const spy = mocker.spyOn(target, key);
      return () => spy.mockRestore();
    },
    fakeTimers() {
      mocker.useFakeTimers();
      return () => mocker.useRealTimers();
    },
  };
};
