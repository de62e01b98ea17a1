// Builds dist/. Each entry is one file, since an import costs by the file. None is minified, so that stacks can be read.

import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { buildSync, transformSync } from 'esbuild';

const { name, version } = JSON.parse(readFileSync('package.json', 'utf8'));
const small = { target: 'node20.16' };
const bundle = { bundle: true, platform: 'node', format: 'esm', target: small.target };
const write = (file, text) => writeFileSync(`dist/${file}`, text);

rmSync('dist', { recursive: true, force: true });
buildSync({
  ...bundle,
  ...small,
  entryPoints: ['src/plugins/register.ts'],
  format: 'cjs',
  outfile: 'dist/register.cjs',
});
buildSync({ ...bundle, ...small, entryPoints: ['src/plugins/loader.ts'], outfile: 'dist/loader.js' });

// Both formats hold the same code, and the first that loads leaves its exports on a global. So
// `import` and `require` share one set of fakes, also after Jest has reset its modules.
const { outputFiles } = buildSync({ ...bundle, entryPoints: ['src/index.ts'], write: false });
const [, code, list] = /^(.*)\nexport \{([^}]*)\};\s*$/s.exec(outputFiles[0].text);
// esbuild declares everything with `var`, which the engine cannot take for a constant.
const body = code.replace(/^var /gm, 'let ');
const shared = `
  const key = Symbol.for('${name}@${version}');
  if (!globalThis[key]) Object.defineProperty(globalThis, key, { value: (function () {
    ${body}
    const all = { ${list} };
    for (const value in all) if (typeof all[value] === 'function') Object.defineProperty(all[value], 'name', { value });
    return all;
  })() });
  const library = globalThis[key];`;
const assignments = list.match(/\w+/g).map((each) => `exports.${each} = library.${each};`);
write('index.mjs', transformSync(`${shared}\nexport const { ${list} } = library;`, { ...small, format: 'esm' }).code);
write('index.cjs', transformSync(`'use strict';${shared}\n${assignments.join('')}`, small).code);

// One set of declarations serves both formats, or `PASS` would have two types that do not mix.
execFileSync(process.execPath, ['node_modules/typescript/bin/tsc'], { stdio: 'inherit' });
write('types/package.json', '{ "type": "commonjs" }\n');
for (const file of ['index.d.mts', 'index.d.cts']) write(file, "export * from './types/index.js';\n");
write('register.d.cts', 'export {};\n');
