// Jest has a `process.env` of its own making, which on Windows ignores case in reads alone.

const { execFileSync } = require('node:child_process');
const { fakeEnv, isolate, scope } = require('fakethrough');

const { PATH } = process.env;
delete process.env.PATH;
process.env.Path = PATH;
const spellings = () => Object.keys(process.env).filter((name) => /^path$/i.test(name));
const inChild = () => execFileSync(process.execPath, ['-p', 'process.env.PATH'], { encoding: 'utf8' }).trim();

test('an isolate keeps Path, for its children too', () =>
  isolate(() => {
    fakeEnv({ FT_ID: 1 });
    expect([process.env.PATH, process.env.Path, inChild(), spellings()]).toEqual([PATH, PATH, PATH, ['Path']]);
  }));

test.each([scope, isolate])('Path is faked by another spelling, and comes back', (open) => {
  open(() => {
    fakeEnv({ PATH: 'fake' });
    expect([process.env.Path, inChild(), spellings()]).toEqual(['fake', 'fake', ['Path']]);
  });
  expect([process.env.PATH, spellings()]).toEqual([PATH, ['Path']]);
});
