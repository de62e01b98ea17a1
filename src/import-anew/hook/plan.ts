// What the two halves of a copy agree on. The half that hooks `import` may run on the loader's own thread.

import { isProjectFile } from '../../plugins/project-files.js';

/** A module that a stand-in replaces. */
export interface Key {
  readonly specifier: string;
  /** The URL that `require` finds for it, if any. */
  readonly required: string | undefined;
  /** The names that the stand-in exports. */
  readonly names: string[];
}

export interface Plan {
  readonly id: number;
  /** The URL of the file that has called `importAnew`. */
  readonly caller: string;
  readonly keys: Key[];
  /** The URLs of the own modules that have a fake in place. */
  readonly shared: string[];
}

/** These travel as the specifiers of imports, and so reach the hook in order with the user's own. */
export type Marker =
  | { readonly is: 'begin'; readonly plan: Plan }
  /** Its default export says whether anything was imported since `begin`. */
  | { readonly is: 'end' }
  /** Its default export has the positions of the keys that resolve, or were imported. */
  | { readonly is: 'report'; readonly id: number }
  /** An `import()` in copied CommonJS. */
  | { readonly is: 'import'; readonly plan: Plan; readonly specifier: string; readonly parentURL: string };

export const MARKER = 'fakethrough:marker,';

export function isCopied(url: string, { shared }: Plan): boolean {
  return url.startsWith('file:') && isProjectFile(url) && !url.endsWith('.node') && !shared.includes(url);
}

const isPath = (specifier: string): boolean => /^(\.{0,2}\/|\.{1,2}$|file:)/.test(specifier);
const stemOf = (url: string): string => url.replace(/\.([cm]?[jt]sx?|json)$/, '');

/** For a module that does not exist: a package's name, or a path that leaves its extension open. */
function written(specifier: string, parentURL: string): string {
  return isPath(specifier) ? stemOf(new URL(specifier, parentURL).href) : specifier;
}

/** Says which stand-in an import gets. `resolved` is its URL, if it has one. */
export type FindKey = (specifier: string, parentURL: string, resolved: string | undefined) => number | undefined;

/** `imported` has the URLs that `import` finds for the keys. */
export function keyFinder({ keys, caller }: Plan, imported: (string | undefined)[] = []): FindKey {
  const [byUrl, byName] = [new Map<unknown, number>(), new Map<string, number>()];
  for (const [position, { specifier, required }] of keys.entries()) {
    const urls = [required, imported[position]].filter((url) => url !== undefined);
    for (const url of urls) byUrl.set(url.replace(/[?#].*/, ''), position);
    // A package goes by its name too, since a module in another folder may find another install of it.
    if (urls.length === 0 || !isPath(specifier)) byName.set(written(specifier, caller), position);
  }
  return (specifier, parentURL, resolved) =>
    byUrl.get(resolved?.replace(/[?#].*/, '')) ??
    byName.get(written(specifier, parentURL)) ??
    byName.get(stemOf(resolved ?? ''));
}
