// What one test file pays, in a fresh process: the import, then 100 fakes on new objects, each called 5 times and
// restored. With `first`, only the first install is timed.

import { libraries } from './libraries.js';

const [work, name] = process.argv.slice(2);
const real = (value) => value + 1;
const answer = (value) => value + 2;
let wrong = 0;
let first;

const started = performance.now();
const { fake } = libraries[name](await import(name));
for (let index = 0; index < 100; index++) {
  const target = { run: real };
  const before = performance.now();
  const restore = fake(target, answer);
  first ??= performance.now() - before;
  for (let call = 0; call < 5; call++) if (target.run(call) !== call + 2) wrong++;
  restore();
  if (target.run !== real) wrong++;
}
const all = performance.now() - started;
if (wrong > 0) throw new Error(`${wrong} wrong results`);
console.log(work === 'first' ? first : all);
