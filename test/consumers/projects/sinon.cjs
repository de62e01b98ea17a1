// The tools of a runner that brings none: Chai and Sinon.

module.exports = ({ expect }, sinon) => ({
  failures: [
    () => expect(1).to.equal(2),
    () => sinon.assert.called(sinon.spy()),
    () => require('node:assert').ok(false),
  ],
  fn(body) {
    const fake = sinon.fake(body);
    return { fake, count: () => fake.callCount };
  },
  spyOn(target, key) {
    const spy = sinon.spy(target, key);
    return () => spy.restore();
  },
  fakeTimers: () => sinon.useFakeTimers({ toFake: ['setTimeout'] }).uninstall,
  /** These runners run one test at a time, so the bodies overlap inside one test. */
  concurrently(name, body) {
    const bodies = [];
    body((_, run) => bodies.push(run));
    this.test(name, async () => void (await Promise.all(bodies.map((run) => run()))));
  },
});
