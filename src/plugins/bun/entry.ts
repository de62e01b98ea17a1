// The preload for Bun. Its plugin sees each source as it was written, and Bun compiles what it gives back.

import type { Registry } from '../../base/registry.js';
import { getOrCreateRegistry, REGISTRY } from '../../base/registry.js';
import { findEdits } from '../../rewrite/rewrite.js';
import { instrument } from '../instrument.js';
import { withoutFakes } from '../without-fakes.js';
import { blankOutJsx } from './jsx.js';

interface Build {
  onLoad(options: { filter: RegExp }, load: (file: { path: string }) => { contents: string } | undefined): void;
}

declare const Bun: {
  readonly version: string;
  readonly semver: { satisfies(version: string, range: string): boolean };
  plugin(plugin: { name: string; setup(build: Build): void }): void;
  resolveSync(specifier: string, folder: string): string;
};

const { readFileSync } = process.getBuiltinModule('fs');
const { dirname } = process.getBuiltinModule('path');
const WITH_TYPE = /(['"])([^'"\n]+)\1\s*(?:with|assert|,\s*\{\s*with\s*:)\s*\{\s*['"]?type\b/g;

const IMPORTS_MACRO =
  /\bfrom\s*(['"]macro:|['"][^'"\n]+['"]\s*(with|assert)\s*\{\s*['"]?type['"]?\s*:\s*['"]macro['"])/;

/** A plugin is not told that a file is imported as text, so its importer must say so. */
const notCode = new Set<string>();

function recordNonCodeImports(source: string, path: string): void {
  for (const [, , specifier] of source.matchAll(WITH_TYPE)) {
    try {
      notCode.add(Bun.resolveSync(specifier as string, dirname(path)));
    } catch {
      // Bun reports that itself, if it is an import at all.
    }
  }
}

function blankJsx(source: string, path: string): string | undefined {
  try {
    return /\.[cm]?ts$/.test(path) || !/<\/|\/>/.test(source) ? undefined : blankOutJsx(source);
  } catch {
    return undefined;
  }
}

function load(path: string, registry: Registry): { contents: string } | undefined {
  if (notCode.has(path) || dirname(path) === __dirname) return undefined;
  const source = readFileSync(path, 'utf8');
  if (/\b(with|assert)\b/.test(source)) recordNonCodeImports(source, path);
  // Bun inlines the result of a macro into a `const`, and then refuses the assignment that the rewrite adds.
  if (IMPORTS_MACRO.test(source)) return undefined;
  // From a plugin, Bun takes TypeScript's form of CommonJS for an ES module.
  if (/^\s*export\s*=/m.test(source)) return undefined;
  const { code, report } = instrument(
    path,
    source,
    { isTypeScript: /tsx?$/.test(path), sourceWithoutJsx: blankJsx(source, path) },
    findEdits,
  );
  if (report) registry.reports.push(report);
  if (code === source) return undefined;
  // `--watch` follows only the files that Bun has read itself.
  require(`${path}?raw`);
  return { contents: code };
}

// In older versions, a plugin cannot pass a file by.
if (!(REGISTRY in globalThis) && Bun.semver.satisfies(Bun.version.replace(/-.*/, ''), '>=1.5.0')) {
  const registry = getOrCreateRegistry(globalThis);
  Bun.plugin({
    name: 'fakethrough',
    setup: (build) =>
      build.onLoad({ filter: /\.[cm]?[jt]sx?$/ }, ({ path }) => withoutFakes(() => load(path, registry))),
  });
}
