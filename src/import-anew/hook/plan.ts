// Decides which modules run again, and which import gets which stand-in. The hooks for `require` and for `import` both
// use this. The latter may run on the loader's own thread, so a plan is plain data.

import { getPackageName } from '../../hosts/runners/packages.js';
import { isProjectFile } from '../../plugins/project-files.js';
import type { StandIn } from '../request.js';

/** The key of one stand-in. */
export interface Key {
  readonly specifier: string;
  readonly kind: StandIn['kind'];
  /** The URL that `require` resolves `specifier` to from the calling file, if any. */
  readonly required: string | undefined;
  /** The names that the stand-in exports, starting with `default`. */
  readonly names: string[];
}

export interface Plan {
  readonly id: number;
  /** The URL of the file that called `importAnew`. */
  readonly caller: string;
  readonly keys: Key[];
  readonly fakedFiles: string[];
  readonly shallow: boolean;
  readonly packages: readonly string[];
  /** The URLs of those packages' folders. A linked workspace package can be recognized only by these. */
  readonly packageFolders: string[];
  /** With `shallow`: the URL of the one module that runs again, once it is known. */
  root: string | undefined;
}

/** A message to the `import` hooks. It is sent as the specifier of an import, so it arrives in order with the test's. */
export type Marker =
  | { readonly is: 'begin'; readonly plan: Plan }
  /** The reply says whether anything was imported since `begin`. */
  | { readonly is: 'end' }
  /** The reply is an `ImportReport`. */
  | { readonly is: 'report'; readonly id: number }
  /** An `import()` in CommonJS that was loaded anew. */
  | { readonly is: 'import'; readonly plan: Plan; readonly specifier: string; readonly parentURL: string };

export const MARKER = 'fakethrough:marker,';

export interface ImportReport {
  /** The positions of the keys that were imported. */
  readonly used: number[];
  /** The positions of the keys that `import` can resolve. */
  readonly resolved: number[];
  /** The URLs of the modules that ran again. */
  readonly files: string[];
  readonly root: string | undefined;
}

export const withoutQuery = (url: string): string => url.replace(/[?#].*/s, '');

export function isInListedPackage(url: string, { packages, packageFolders }: Plan): boolean {
  const isInFolder = (folder: string): boolean => url.startsWith(folder) && isProjectFile(url.slice(folder.length - 1));
  return packages.length > 0 && (packages.includes(getPackageName(url) ?? '') || packageFolders.some(isInFolder));
}

/** True if the module at `url` can be loaded anew at all. */
export function isReloadable(url: string, plan: Plan): boolean {
  if (!url.startsWith('file:') || url.endsWith('.node') || plan.fakedFiles.includes(url)) return false;
  // This is how `mock.module` of node:test marks a module that it replaces.
  return !/[?&]node-test-mock=/.test(url) && (isProjectFile(url) || isInListedPackage(url, plan));
}

export function isReloaded(url: string, plan: Plan): boolean {
  if (!isReloadable(url, plan)) return false;
  return !plan.shallow || withoutQuery(url) === plan.root || isInListedPackage(url, plan);
}

export const isPath = (specifier: string): boolean => /^(\.{0,2}\/|\.{1,2}$|file:)/.test(specifier);

/** Returns the files from which keys are resolved. The first has priority. */
export function listBases({ root, caller }: Plan): string[] {
  return root ? [root, caller] : [caller];
}

/** Splits off the extension. TypeScript lets code write `.js` for a `.ts` file, so those two count as the same. */
function splitExtension(url: string): { stem: string; extension: string } {
  const [, stem = url, extension = ''] = /^(.*)\.([cm]?[jt]sx?|json)$/s.exec(url) ?? [];
  return { stem, extension: extension.replace(/[jt]sx?$/, 'js') };
}

/** Compares two paths, of which one may not exist. Either may omit its extension, but they must not have different ones. */
function isSameFile(one: string, other: string): boolean {
  const [first, second] = [splitExtension(one), splitExtension(other)];
  return first.stem === second.stem && (!first.extension || !second.extension || first.extension === second.extension);
}

/** Returns the position of the key that an import matches. `resolved` is the import's URL, if it resolves. */
export type FindKey = (specifier: string, parentURL: string, resolved: string | undefined) => number | undefined;

/** `resolveKey` returns the URLs that a key resolves to from `base`. */
export function createKeyFinder(plan: Plan, resolveKey: (key: Key, base: string) => (string | undefined)[]): FindKey {
  const byUrl = new Map<string | undefined, number>();
  const unresolved: { url: string; position: number }[] = [];
  for (const base of listBases(plan).reverse()) {
    for (const [position, key] of plan.keys.entries()) {
      const urls = resolveKey(key, base).filter((url) => url !== undefined);
      for (const url of urls) byUrl.set(withoutQuery(url), position);
      if (urls.length === 0 && isPath(key.specifier))
        unresolved.unshift({ url: new URL(key.specifier, base).href, position });
    }
  }
  // A package also matches by name, because a module in another folder may resolve it to another install.
  const findByName = (specifier: string): number =>
    plan.keys.findLastIndex(
      (key) => key.specifier === specifier || (key.kind === 'removed' && specifier.startsWith(`${key.specifier}/`)),
    );

  return (specifier, parentURL, resolved) => {
    const named = isPath(specifier) ? -1 : findByName(specifier);
    const found = byUrl.get(resolved && withoutQuery(resolved)) ?? (named >= 0 ? named : undefined);
    if (found !== undefined || unresolved.length === 0) return found;
    const candidates = [isPath(specifier) ? new URL(specifier, parentURL).href : undefined, resolved];
    return unresolved.find(({ url }) => candidates.some((candidate) => candidate && isSameFile(url, candidate)))
      ?.position;
  };
}
