// For the tests that run a process under the load hook.

import { run } from './helpers.js';

export const flags = ['--import', 'fakethrough/register'];
export const hooked = (files, source) => run(`${source}\nconsole.log('done');`, { files, flags });
export const clock = "export const now = () => 'real';\nexport const stamp = () => 'at ' + now();\n";
