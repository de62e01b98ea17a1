// Recognizes the patterns that compilers and bundlers generate for imports and exports.

import type { Outline, Term } from './outline.js';

/**
 * Matches the export getters of esbuild and swc: `now: () => now` and `get now() { return now; }`. Coverage counters
 * may come before the `return`.
 */
const GETTER =
  /\(\)\s*(?:=>\s*)?(?:\{(?:[\w$().[\]]+\+\+;|\s|\/\* [\w ]+ \*\/){0,200}return\s+|(?<==>\s*))([^\s,;(){}]+)/g;

export function findGetterVariables(source: string, { variables }: Outline): string[] {
  if (variables.size === 0) return [];
  return [...source.matchAll(GETTER)].map((found) => found[1] as string).filter((name) => variables.has(name));
}

/** The variable that Babel and swc give to a default export. */
const isDefault = (term: Term | undefined): boolean => !term?.isKey && /^_default\d*$/.test(term?.name ?? '');

/** Returns one group for each export, with the keys of `exports` and the variables that refer to it. */
export function findExportAliases({ chains, variables }: Outline): Term[][] {
  const groups = new Map<string, Set<Term>>();
  const idOf = ({ name, isKey }: Term): string => (isKey ? `.${name}` : name);
  for (const { terms, isDeclaration, copiesLast } of chains) {
    // `const alias = exports.alias = now` is a separate export that happens to have the same value.
    const isSeparateExport = copiesLast && isDeclaration && !isDefault(terms[0]);
    const linked = (isSeparateExport ? terms.slice(0, -1) : terms).filter(
      ({ name, isKey }) => isKey || variables.has(name),
    );
    // Skip the chain in which tsc declares all the keys: `exports.a = exports.b = void 0`.
    if (linked.length < 2 || !(copiesLast || linked.some(({ isKey }) => !isKey))) continue;
    if (!linked.some(({ isKey }) => isKey) && !isDefault(linked[0])) continue;
    const group = new Set<Term>();
    for (const term of linked) for (const one of groups.get(idOf(term)) ?? [term]) group.add(one);
    for (const term of group) groups.set(idOf(term), group);
  }
  return [...new Set(groups.values())].map((group) => [...group]);
}

/** True if an ES module has `export const name = imported.name` or `export const { name } = imported`. */
export function copiesImport(source: string, { importsDefault, imported }: Outline): boolean {
  if (source.length > 20_000 || !importsDefault) return false;
  return [...source.matchAll(/const (?:\{[^}]*\}|[\w$]+) = ([\w$]+)(?:\.[\w$]+)?;?$/gm)].some(([, from]) =>
    imported.has(from as string),
  );
}

/** Matches the interop helpers of Babel, swc, tsc, esbuild and Vite. */
const INTEROP_HELPER =
  /_interop_?require_?(?:wildcard|default)[\w.]*\(|__toESM\(|(?:tslib_1\.)?__import(?:Star|Default)\(|\(\(m(?:, n)?\) => (?:n \|\| !)?m\?\.__esModule/iy;
/** Vite turns a named import of CommonJS into a variable that copies the export. */
const COPIES_IMPORT = /(__vite__cjs\w+|__vi_import_\d+__\.default)\["([\w$]+)"\]/y;

export interface CompiledImports {
  /** The variables that hold an interop namespace. */
  readonly views: string[];
  /** The variables that hold a copy of the imported value `owner[key]`. */
  readonly copies: [name: string, owner: string, key: string][];
}

export function findCompiledImports(source: string, { variables }: Outline): CompiledImports {
  const found: CompiledImports = { views: [], copies: [] };
  for (const [name, { value }] of variables) {
    if (value === undefined || (!'_(t'.includes(source[value] as string) && name[0] !== '_')) continue;
    INTEROP_HELPER.lastIndex = COPIES_IMPORT.lastIndex = value;
    const [, owner, key] = COPIES_IMPORT.exec(source) ?? [];
    if (owner && key) found.copies.push([name, owner, key]);
    else if (INTEROP_HELPER.test(source) || name.startsWith('__vi_import_')) found.views.push(name);
  }
  return found;
}

/**
 * If `source` bundles the test file at `url` with other files, returns a test for positions inside those other files.
 * Test helpers that import the library are excluded. esbuild names each file in a comment above its code.
 */
export function createBundledCodeTest(source: string, url: string): ((position: number) => boolean) | undefined {
  const heads = [...source.matchAll(/^\/\/ (\S+\/\S+\.[cm]?[jt]sx?)$/gm)];
  const isEntry = (head: RegExpMatchArray): boolean => url.replace(/\?.*/, '').endsWith(`/${head[1]}`);
  if (!heads.some(isEntry) || heads.every(isEntry)) return undefined;
  const others = heads.flatMap((head, at) => {
    const end = heads[at + 1]?.index ?? source.length;
    const isTest = isEntry(head) || /^import .*fakethrough/m.test(source.slice(head.index, end));
    return isTest ? [] : [{ start: head.index, end }];
  });
  return (position) => others.some(({ start, end }) => start <= position && position < end);
}
