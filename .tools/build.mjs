// Builds dist/. Each entry is one file, since an import costs by the file. None is minified, so that stacks can be read.

import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { transform } from 'esbuild';
import { rollup } from 'rollup';
import { hashSources, STAMP } from './stamp.mjs';

// The published package has no source maps: under tsx, every test process would pay for reading them.
const sourcemap = process.argv.includes('--source-maps');

const entries = {
  'src/index.ts?shared': ['index.mjs', 'index.cjs'],
  'src/plugins/node/register.ts': ['register.mjs', 'register.cjs'],
  'src/plugins/node/loader.ts': ['loader.js'],
  'src/guard/index.ts': ['guard.mjs', 'guard.cjs'],
  'src/guard/interceptors/entry.ts': ['interceptors.cjs'],
  'src/rewrite/rewrite.ts': ['rewriter.cjs'],
  'src/import-anew/hook/entry.ts': ['anew.cjs'],
  'src/import-anew/hook/loader.ts': ['anew-loader.js'],
  'src/plugins/bun/entry.ts': ['bun.cjs'],
  'src/plugins/deno/entry.ts': ['deno.cjs'],
  'src/plugins/jest/entry.ts': ['jest.cjs'],
  'src/plugins/vite/plugin.ts': ['vite.mjs', 'vite.cjs'],
  'src/plugins/vite/browser-setup.ts': ['browser-setup.js'],
  'src/plugins/vite/vitest-worker.ts': ['vitest-worker.cjs'],
  'src/plugins/vite/vitest-setup.ts': ['vitest-setup.js'],
};

/** The exports of `file`, taken from the first instance of the library that was loaded. */
function sharedEntry(file) {
  const names = [...readFileSync(file, 'utf8').matchAll(/^export \{(.*?)\}/gms)].flatMap(([, list]) =>
    list.match(/(?<!type )\b(?!type\b)\w+/g),
  );
  // The local names differ from those in the library, or the bundler would rename its functions.
  return `import { getSharedExports } from './base/shared.js';
    import * as library from './index.js';
    const { ${names.map((name) => `${name}: _${name}`)} } = getSharedExports(library);
    export { ${names.map((name) => `_${name} as ${name}`)} };`;
}

const sourceHash = hashSources();
const define = {
  PACKAGE_VERSION: JSON.stringify(JSON.parse(readFileSync('package.json', 'utf8')).version),
  SOURCE_HASH: JSON.stringify(sourceHash),
};

// esbuild only strips the types. As a bundler it would turn each `const` into a `var`, which makes calls slower.
const typescript = {
  name: 'typescript',
  resolveId: (name, importer) => (importer ? resolve(dirname(importer), name.replace(/\.js$/, '.ts')) : name),
  load: (id) => (id.endsWith('?shared') ? sharedEntry(id.replace('?shared', '')) : null),
  async transform(source, sourcefile) {
    const { code, map } = await transform(source, { loader: 'ts', target: 'node20.16', define, sourcemap, sourcefile });
    return { code, map: map || null };
  },
};

/** For anew.cjs. `Registry.captured` in src/base/registry.ts gives the reason. */
const capturedByRegisterHook = {
  name: 'captured-by-register-hook',
  load: (id) =>
    /[\\/](primordials|real-disk)\.ts$/.test(id)
      ? { code: 'export default globalThis.__fakethrough__.captured;', syntheticNamedExports: true }
      : null,
};

/** A warning fails the build, except the one for `import()` options that are known only at run time. */
function onwarn(warning) {
  if (warning.code !== 'INVALID_IMPORT_ATTRIBUTE') throw new Error(warning.message);
}

rmSync('dist', { recursive: true, force: true });
for (const [input, files] of Object.entries(entries)) {
  // Rollup would remove an array that only keeps things alive. The guard has none, and uses little of what it imports.
  const treeshake = input.startsWith('src/guard/') && { moduleSideEffects: false };
  const plugins = files.includes('anew.cjs') ? [capturedByRegisterHook, typescript] : [typescript];
  const bundle = await rollup({ input, plugins, treeshake, onwarn });
  for (const file of files) {
    await bundle.write({
      file: `dist/${file}`,
      format: file.endsWith('.cjs') ? 'cjs' : 'es',
      generatedCode: { constBindings: true },
      sourcemap,
    });
  }
}

// One set of declarations serves both formats, or `PASS` would have two types that do not mix.
execFileSync(process.execPath, ['node_modules/typescript/bin/tsc'], { stdio: 'inherit' });
writeFileSync('dist/types/package.json', '{ "type": "commonjs" }\n');
for (const file of ['index.d.mts', 'index.d.cts']) writeFileSync(`dist/${file}`, "export * from './types/index.js';\n");
for (const file of ['guard.d.mts', 'guard.d.cts'])
  writeFileSync(`dist/${file}`, "export * from './types/guard/index.js';\n");
for (const file of ['register.d.mts', 'register.d.cts']) writeFileSync(`dist/${file}`, 'export {};\n');
writeFileSync('dist/jest.d.cts', "export * from './types/plugins/jest/entry.js';\n");
// Each format has a default export of its own kind.
const vite = readFileSync('dist/types/plugins/vite/plugin.d.ts', 'utf8');
writeFileSync('dist/vite.d.mts', vite);
writeFileSync('dist/vite.d.cts', `${vite.replace('export default', 'declare')}export = fakethrough;\n`);
writeFileSync(STAMP, sourceHash);
