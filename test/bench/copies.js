// Prints the mean CPU time, in ms, of loading 20 modules of 30 functions anew. Each module imports the next and the one
// that has a stand-in, so that the peers must reload all of them too. The mode `shallow` reloads only the first module.
// The modes in `FAKES` put a fake in place first.

import { join } from 'node:path';
import { execute, flag, writeProject } from '../support/process.js';

const [kind, tool, mode = 'deep', count = '50'] = process.argv.slice(2);
const isShallow = mode === 'shallow';
const FAKES = {
  variable: "fakeEnv({ MODE: 'fake' });",
  builtin: "faker(require('node:os'), 'hostname', 'box');",
  module: "faker(await import('./other.js'), 'rate', 2);",
};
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

const standIns = "{ './rates.js': { rate } }";
const [head, load] = {
  fakethrough: [
    "import { fakeEnv, faker, importAnew } from 'fakethrough';",
    `importAnew(() => ${isEsm ? 'import' : 'require'}('./part0.js'), ${standIns}, { shallow: ${isShallow} })`,
  ],
  esmock: ["import esmock from 'esmock';", `esmock('./part0.js', ${isShallow ? '' : '{}, '}${standIns})`],
  proxyquire: [
    "const proxyquire = require('proxyquire');",
    `proxyquire('./part0.js', { './rates.js': { rate, ${isShallow ? '' : "'@global': true, "}'@noCallThru': true } })`,
  ],
}[tool];
const main = `const require = process.getBuiltinModule('module').createRequire(import.meta.url);
  ${FAKES[mode] ?? ''}
  ${head}
  const before = process.cpuUsage();
  for (let answer = 2; answer < ${count} + 2; answer++) {
    const rate = () => answer;
    if ((await ${load}).total() !== ${isShallow ? 'answer + 19' : 'answer * 20'}) throw new Error('wrong');
  }
  const { user, system } = process.cpuUsage(before);
  console.log((user + system) / ${count * 1000});`;

const folder = writeProject(
  join(import.meta.dirname, '.work', `copies-${isEsm}-${tool}-${mode}-${count}-${process.execArgv.length}`),
  {
    'package.json': JSON.stringify({ type: isEsm ? 'module' : 'commonjs' }),
    'rates.js': give('rate', '() => 1'),
    'other.js': give('rate', '() => 1'),
    'main.mjs': main,
    ...Object.fromEntries(times(20, (index) => [`part${index}.js`, part(index)])),
  },
);
console.log(
  Number(
    execute(folder, [process.execPath, ...process.execArgv, ...(tool === 'fakethrough' ? flag : []), 'main.mjs'])
      .stdout,
  ),
);
