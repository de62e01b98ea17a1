// Tries one row of "What differs" with one library, and prints yes or no.

import childProcess from 'node:child_process';
import os, { hostname } from 'node:os';
import { promisify } from 'node:util';
import * as clock from './clock.js';

const [name, row] = process.argv.slice(2);
const library = await import(name);

/** Installs `body`, and returns the function that ends it. */
function fake(target, key, body) {
  if (library.faker) return library.faker(target, key, body).restore;
  if (library.stub) {
    const stub = library.stub(target, key).callsFake(body);
    return () => stub.restore();
  }
  if (library.spyOn) return library.spyOn(target, key).mockImplementation(body).mockRestore;
  const { mock } = library.mock.method(target, key, body);
  return () => mock.restore();
}

// Each library must pass this, or its "no" would mean nothing.
const control = { run: () => 'real' };
const end = fake(control, 'run', () => 'fake');
const during = control.run();
end();
if (during !== 'fake' || control.run() !== 'real') throw new Error(`${name} is not driven properly`);

const cases = [
  () => fake(os, 'hostname', () => 'fake') && hostname() === 'fake',
  () => fake(clock, 'now', () => 'fake') && clock.now() === 'fake',
  async () => {
    fake(childProcess, 'exec', (_, done) => done(null, 'fake', ''));
    return (await promisify(childProcess.exec)('echo real')).stdout === 'fake';
  },
  () => {
    const ends = ['older', 'newer'].map((answer) => fake(control, 'run', () => answer));
    ends[0]();
    const between = control.run();
    ends[1]();
    return between === 'newer' && control.run() === 'real';
  },
  async () => {
    const body = async (answer) => {
      fake(control, 'run', () => answer);
      await null;
      return control.run();
    };
    const start = (answer) => (library.isolate ? library.isolate(() => body(answer)) : body(answer));
    return `${await Promise.all([start('one'), start('two')])}` === 'one,two';
  },
  () => {
    const heir = Object.create(control);
    fake(heir, 'run', () => 'fake')();
    return !Object.hasOwn(heir, 'run');
  },
];

try {
  console.log((await cases[row]()) ? 'yes' : 'no');
} catch {
  console.log('no');
}
