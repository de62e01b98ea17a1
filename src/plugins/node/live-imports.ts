// When Node imports CommonJS, the named imports are copies. So where one of the project's own modules imports such a
// module, it gets a small ES module in between, whose variables the library renews.

import type { Import, Report } from '../../base/registry.js';
import { registration } from '../../rewrite/registration.js';
import { scan } from '../../rewrite/scan.js';

export interface Resolved {
  readonly url: string;
  readonly format?: string | null | undefined;
  readonly shortCircuit?: boolean;
}

interface Between {
  readonly source: string;
  readonly real: Resolved;
}

const SCHEME = 'fakethrough:';
/** By importer, then by what it names: the imports that Node has yet to resolve. */
const awaited = new Map<string, Map<string, Import['names']>>();
const between = new Map<string, Between>();

export function noteImports({ url, imports = [] }: Report): void {
  const named = new Map<string, Import['names']>();
  for (const { from, names } of imports) named.set(from, [...(named.get(from) ?? []), ...names]);
  // A namespace must be the module's own, with all its names.
  for (const { from, whole } of imports) if (whole) named.set(from, []);
  if (named.size > 0)
    awaited.set(url.startsWith('file:') ? url : process.getBuiltinModule('url').pathToFileURL(url).href, named);
}

/** The CommonJS module, if `parent` is the one that stands in front of it. */
export function resolvedFrom(parent: string | undefined): Resolved | undefined {
  const real = parent === undefined ? undefined : between.get(parent)?.real;
  return real && { ...real, shortCircuit: true };
}

export function sourceBetween(url: string): string | undefined {
  return between.get(url)?.source;
}

/** What `from` in `parent` should resolve to, in place of `real`. */
export function withLiveImports(
  from: string,
  parent: string | undefined,
  real: Resolved,
  tell: (report: Report) => void,
): Resolved {
  const ofParent = parent === undefined ? undefined : awaited.get(parent);
  const names = ofParent?.get(from);
  // Only the statement is led there. `import()` and `import.meta.resolve` come later.
  ofParent?.delete(from);
  if (!names || !parent || from === 'fakethrough') return real;
  if (real.format?.startsWith('module') && !from.startsWith('.')) tell({ url: parent, findsModule: from });
  if (names.length === 0 || !needsLiveImports(real, names)) return real;
  const url = `${SCHEME}${between.size}:${parent.replace('file://', '')}`;
  between.set(url, { real, source: sourceFor(real.url, from, names) });
  tell({ url: parent, follows: from });
  return { ...real, url, format: 'module', shortCircuit: true };
}

/** Whether it is CommonJS that may have all these names. For one that it lacks, Node's own error says more. */
function needsLiveImports({ url, format }: Resolved, names: Import['names']): boolean {
  if (!url.startsWith('file:') || !(format ? format.startsWith('commonjs') : /\.[jt]s$/.test(url))) return false;
  try {
    const source = process.getBuiltinModule('fs').readFileSync(new URL(url), 'utf8');
    if (!/\brequire\b|\bexport \*/.test(source) && names.some(([name]) => !`${source} default`.includes(name)))
      return false;
    // Where no package.json names a type, Node will go by the syntax.
    return (
      !!format ||
      !(/\bimport\.meta\b|^await /m.test(source) || (/\b(im|ex)port[\s{*'"]/.test(source) && scan(source).isModule))
    );
  } catch {
    return false;
  }
}

/** Its first line imports what the importer did, so that a name that does not exist gets Node's own error. */
function sourceFor(url: string, from: string, wanted: Import['names']): string {
  const names = [...new Map(wanted.map(([name, local], at) => [name, local ?? `$$copy${at}`]))];
  const spelt = (name: string): string => (/^[\w$]+$/.test(name) ? name : JSON.stringify(name));
  const list = names.map(([name, local]) => (name === local ? name : `${spelt(name)} as ${local}`));
  const variables = names.map((_, at) => `$$${at}`);
  const fields = {
    url: JSON.stringify(url),
    exported: 0,
    firstCopy: 0,
    isTest: true,
    imports: `[${names.flatMap(([name], at) => (name === 'default' ? [] : `[${at},$$exports,${JSON.stringify(name)}]`))}]`,
  };
  return `import { ${list.join(', ')} } from '${from}';
    import $$exports from '${from}';
    let ${names.map(([, local], at) => `$$${at} = ${local}`)};
    export { ${names.map(([name], at) => `$$${at} as ${spelt(name)}`)} };
    ${registration({ variables, fields, anchor: 'true', hidesGlobal: false }, {})}`;
}
