// Prints the processor time of one copy of 20 modules of 30 functions, in ms: the mean of the first 50 in a process.
// Each module imports the next and the one that has a stand-in, so that the peers must copy all of them too.

import { join } from 'node:path';
import { execute, flag, writeProject } from '../support/process.js';

const [kind, tool] = process.argv.slice(2);
const isEsm = kind === 'ES modules';
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const take = (name, file) =>
  isEsm ? `import { ${name} } from './${file}';` : `const { ${name.replace(' as', ':')} } = require('./${file}');`;
const give = (name, code) => `${isEsm ? 'export const ' : 'exports.'}${name} = ${code};`;
const part = (index) =>
  [
    take('rate', 'rates.js'),
    index < 19 ? take('total as rest', `part${index + 1}.js`) : 'const rest = () => 0;',
    give('total', '() => rate() + rest()'),
    ...times(30, (step) => give(`step${step}`, `(value) => value * rate() + ${step}`)),
  ].join('\n');

const [head, copy] = {
  fakethrough: [
    "import { importAnew } from 'fakethrough';",
    `importAnew(() => ${isEsm ? 'import' : 'require'}('./part0.js'), { './rates.js': { rate } })`,
  ],
  esmock: ["import esmock from 'esmock';", "esmock('./part0.js', {}, { './rates.js': { rate } })"],
  proxyquire: [
    '',
    "require('proxyquire')('./part0.js', { './rates.js': { rate, '@global': true, '@noCallThru': true } })",
  ],
}[tool];
const main = `${head} const require = process.getBuiltinModule('module').createRequire(import.meta.url);
  const before = process.cpuUsage();
  for (let answer = 2; answer < 52; answer++) {
    const rate = () => answer;
    if ((await ${copy}).total() !== answer * 20) throw new Error('wrong');
  }
  const { user, system } = process.cpuUsage(before);
  console.log((user + system) / 50000);`;

const folder = writeProject(join(import.meta.dirname, '.work', `copies-${isEsm}-${tool}`), {
  'package.json': JSON.stringify({ type: isEsm ? 'module' : 'commonjs' }),
  'rates.js': give('rate', '() => 1'),
  'main.mjs': main,
  ...Object.fromEntries(times(20, (index) => [`part${index}.js`, part(index)])),
});
console.log(Number(execute(folder, [process.execPath, ...(tool === 'fakethrough' ? flag : []), 'main.mjs']).stdout));
