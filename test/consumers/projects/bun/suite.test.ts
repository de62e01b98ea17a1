import * as bun from 'bun:test';
import { homedir, hostname } from 'node:os';
import * as library from 'fakethrough';
import describeRunner from '../expect.cjs';
import suite from '../suite.cjs';

const { expect, jest, test } = bun;
const runner = describeRunner(bun, jest);
runner.failures.push(
  () => expect(1, 'a message').toBe(2),
  () => expect.unreachable(),
);
suite(library, runner);

test('using ends a fake with its block', () => {
  {
    using host = library.faker(hostname, () => 'box');
    expect([hostname(), host.calls.length]).toEqual(['box', 1]);
  }
  expect(library.activeFakes()).toEqual([]);
});

test('the documented limits hold', () => {
  const home = homedir();
  using env = library.fakeEnv({ HOME: '/fake', FT_ID: 'shared' });
  const child = `${Bun.spawnSync(['sh', '-c', 'echo $FT_ID']).stdout}`;
  const inside = library.isolate(() => library.fakeEnv({ FT_ID: 'private' }) && Bun.env.FT_ID);
  expect([env.active, homedir(), child, inside]).toEqual([true, home, '\n', 'shared']);
});

test("its matchers refuse a spy, and take the calls or the runner's own mock", () => {
  const target = { run(_: string) {} };
  const mock = jest.fn();
  using run = library.faker(target, 'run', mock);
  target.run('a');
  expect(() => expect(run.spy).toHaveBeenCalled()).toThrow(/mock/);
  expect(() => expect(run.spy).not.toHaveBeenCalled()).toThrow(/mock/);
  expect(run.calls).toMatchObject([{ args: ['a'] }]);
  expect(mock).toHaveBeenCalledWith('a');
});
