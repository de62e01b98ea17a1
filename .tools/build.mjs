// Builds dist/: one file for each entry, since every further file slows the import down.

import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';

const { name, version } = JSON.parse(readFileSync('package.json', 'utf8'));
const common = { bundle: true, platform: 'node', target: 'node20.16', format: 'esm', logLevel: 'warning' };
const write = (file, text) => writeFileSync(`dist/${file}`, text);

rmSync('dist', { recursive: true, force: true });
await build({
  ...common,
  entryPoints: { register: 'src/register/index.ts', loader: 'src/register/loader.ts' },
  outdir: 'dist',
});

// Both formats hold the same code, and the first that loads leaves its exports on a global. So
// `import` and `require` share one set of fakes, also after Jest has reset its modules.
const { outputFiles } = await build({ ...common, entryPoints: ['src/index.ts'], write: false });
const [, code, list] = /^(.*)\nexport \{([^}]*)\};\s*$/s.exec(outputFiles[0].text);
const names = list.split(',').map((entry) => entry.trim());
const shared = `const key = Symbol.for('${name}@${version}');
if (!globalThis[key]) Object.defineProperty(globalThis, key, { value: (() => {
${code}
return { ${names.join(', ')} };
})() });
`;
write('index.js', `${shared}export const { ${names.join(', ')} } = globalThis[key];\n`);
write(
  'index.cjs',
  `'use strict';\n${shared}${names.map((each) => `exports.${each} = globalThis[key].${each};\n`).join('')}`,
);

// One set of declarations serves both formats, or `PASS` would have two types that do not mix.
execFileSync(process.execPath, ['node_modules/typescript/bin/tsc'], { stdio: 'inherit' });
write('types/package.json', '{ "type": "commonjs" }\n');
for (const file of ['index.d.ts', 'index.d.cts']) write(file, "export * from './types/index.js';\n");
write('register.d.ts', 'export {};\n');
