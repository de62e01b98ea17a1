// Prints how many calls of the library's own functions one install, call or restore takes, as V8's precise coverage
// counts them. With a second argument, it lists them.

import { Session } from 'node:inspector/promises';

const session = new Session();
session.connect();
await session.post('Profiler.enable');
await session.post('Profiler.startPreciseCoverage', { callCount: true });
const { faker } = await import('fakethrough');

const [wanted, lists] = process.argv.slice(2);
const target = { run: () => 1 };
let handle;
const steps = {
  install: () => (handle = faker(target, 'run', () => 2)),
  call: () => target.run(),
  restore: () => handle.restore(),
};

// The first round does what is done only once.
for (const isCounted of [false, true]) {
  for (const [name, step] of Object.entries(steps)) {
    await session.post('Profiler.takePreciseCoverage');
    step();
    const { result } = await session.post('Profiler.takePreciseCoverage');
    if (!isCounted || name !== wanted) continue;
    const { functions } = result.find(({ url }) => url.endsWith('/dist/index.mjs'));
    const counts = functions
      .map(({ functionName, ranges }) => [functionName, ranges[0].count])
      .filter(([, count]) => count > 0);
    console.log(
      lists ? counts.map((pair) => pair.join(' ')).join(', ') : counts.reduce((sum, [, count]) => sum + count, 0),
    );
  }
}
