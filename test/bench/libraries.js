// Each library behind one shape: `fake(target, answer)` and `spy(target)` replace `target.run`,
// record its calls, and return the function that restores it.

export const libraries = {
  fakethrough: ({ faker, mapping, PASS }) => ({
    fake: (target, answer, options) => faker(target, 'run', answer, options).restore,
    spy: (target) => faker(target, 'run', () => PASS).restore,
    miss: (target) => faker(target, 'run', mapping({ absent: 0 })).restore,
  }),
  sinon: ({ default: sinon }) => {
    // The default sandbox would keep every stub for good.
    const within = (install) => (target, answer) => {
      const sandbox = sinon.createSandbox();
      install(sandbox, target, answer);
      return () => sandbox.restore();
    };
    return {
      fake: within((sandbox, target, answer) => sandbox.stub(target, 'run').callsFake(answer)),
      spy: within((sandbox, target) => sandbox.spy(target, 'run')),
    };
  },
  'jest-mock': ({ spyOn }) => jestStyle(spyOn),
  '@vitest/spy': ({ spyOn }) => jestStyle(spyOn),
  tinyspy: ({ spyOn, spies }) => {
    const fake = (target, answer) => {
      const spy = spyOn(target, 'run', answer);
      return () => {
        spy.restore();
        spies.delete(spy);
      };
    };
    return { fake, spy: (target) => fake(target) };
  },
  'node:test': ({ mock }) => {
    const fake = (target, answer) => {
      mock.method(target, 'run', answer);
      return () => mock.reset();
    };
    return { fake, spy: (target) => fake(target) };
  },
};

function jestStyle(spyOn) {
  const restorer = (spy) => () => spy.mockRestore();
  return {
    fake: (target, answer) => restorer(spyOn(target, 'run').mockImplementation(answer)),
    spy: (target) => restorer(spyOn(target, 'run')),
  };
}
