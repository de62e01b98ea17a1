// For the tests that run a process under the register hook.

import { run } from './helpers.js';
import { flag } from './process.js';

/** A fixture prints 'done' itself. */
export const hooked = (files, source) =>
  run(source instanceof URL ? source : `${source}\nconsole.log('done');`, { files, flags: flag });
export const clock = "export const now = () => 'real';\nexport const stamp = () => 'at ' + now();\n";
