// The preload for Bun. Its plugin gets each source as it was written, and Bun compiles the result.

import type { Registry } from '../../base/registry.js';
import { getOrCreateRegistry, REGISTRY } from '../../base/registry.js';
import { withoutFakes } from '../../base/without-fakes.js';
import { findEdits } from '../../rewrite/rewrite.js';
import { instrument } from '../instrument.js';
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

/** The files that are imported as text or data. Bun does not tell a plugin that, so we read it from their importers. */
const notCode = new Set<string>();

function recordNonCodeImports(source: string, path: string): void {
  for (const [, , specifier] of source.matchAll(WITH_TYPE)) {
    try {
      notCode.add(Bun.resolveSync(specifier as string, dirname(path)));
    } catch {
      // If this is a real import, Bun reports the failure itself.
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
  // Bun would treat a source with `export =` as an ES module if a plugin returned it.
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

// Before Bun 1.5, a plugin cannot skip a file.
if (!(REGISTRY in globalThis) && Bun.semver.satisfies(Bun.version.replace(/-.*/, ''), '>=1.5.0')) {
  const registry = getOrCreateRegistry(globalThis);
  Bun.plugin({
    name: 'fakethrough',
    setup: (build) =>
      build.onLoad({ filter: /\.[cm]?[jt]sx?$/ }, ({ path }) => withoutFakes(() => load(path, registry))),
  });
}
