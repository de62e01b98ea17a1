const library = require('fakethrough');

require('../suite.cjs')(library, require('../expect.cjs')(globalThis, jest));

test('fakes survive a reset of the modules', () => {
  const handle = library.fakeEnv({ FT_ID: 1 });
  jest.resetModules();
  require('fakethrough').restoreAll();
  expect(handle.active).toBe(false);
});

test('faker(fn) finds a builtin', () =>
  library.scope(() => {
    const os = require('node:os');
    library.faker(os.tmpdir, () => '/fake');
    expect(os.tmpdir()).toBe('/fake');
  }));
