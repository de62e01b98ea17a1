// Reads and changes the source of a module that is loaded anew.

import { applyEdits } from '../../rewrite/edits.js';
import { unquote } from '../../rewrite/names.js';
import { type Token, tokenize } from '../../rewrite/tokens.js';

export type Import = (specifier: unknown, options?: ImportCallOptions) => unknown;

/** Requiring this from a module that was loaded anew returns that module's `Import`. */
export const IMPORT_REQUEST = 'fakethrough:import';

let globalCount = 0;

/** False for a method that is called `import`, whose parameters are followed by its body. */
function isImportCall(tokens: Token[], index: number): boolean {
  const bracket = tokens[index + 1];
  if (tokens[index]?.text !== 'import' || bracket?.text !== '(') return false;
  return tokens[bracket.last + 1]?.text !== '{' || tokens[index + 2]?.kind === 'string';
}

/**
 * An `import()` in CommonJS tells Node's hooks its file, but not which instance of that file it is in. So we turn it into
 * a call of `load`. The new name is as wide as `import`, so no token moves.
 */
export function redirectImports(source: string, load: Import): string {
  if (!/\bimport\s*[(/]/.test(source)) return source;
  const tokens = tokenize(source);
  const calls = tokens.filter((_, index) => isImportCall(tokens, index));
  if (calls.length === 0) return source;
  const rename = (text: string): string =>
    applyEdits(
      source,
      calls.map(({ start, end }) => ({ start, end, text })),
    );
  if (!process.env.NODE_V8_COVERAGE) {
    return `${rename('$$load')}\nfunction $$load(specifier, options) { return require('${IMPORT_REQUEST}')(specifier, options); }`;
  }
  // Coverage would count that function as the file's. A global variable avoids that, but keeps the instance alive.
  const name = `$$${(globalCount++).toString(36).padStart(4, '0')}`;
  process.getBuiltinModule('vm').runInThisContext(`let ${name}; (load) => { ${name} = load; }`)(load);
  return rename(name);
}

export interface SourceImports {
  /** Every specifier that the source writes as a string in an `import`, an `export … from` or a `require`. */
  readonly specifiers: string[];
  /** True if the source has a call like `require(name)`, which may load any module. */
  readonly hasComputedSpecifier: boolean;
}

export function scanImports(source: string): SourceImports {
  const tokens = tokenize(source);
  return { specifiers: listSpecifiers(source, tokens), hasComputedSpecifier: hasComputedSpecifier(tokens) };
}

function listSpecifiers(source: string, tokens: Token[]): string[] {
  const wordAt = (index: number): string => source.slice(tokens[index]?.start ?? 0, tokens[index]?.end ?? 0);
  return tokens.flatMap(({ kind, text, start }, index) => {
    const isCall = wordAt(index - 1) === '(';
    // `resolve` is for `require.resolve`.
    if (!(isCall ? /^(import|require|resolve)$/ : /^(import|from)$/).test(wordAt(index - (isCall ? 2 : 1)))) return [];
    if (kind === 'string') return unquote(text);
    return /^`([^`$\\]*)`/.exec(source.slice(start, start + 500))?.[1] ?? [];
  });
}

function hasComputedSpecifier(tokens: Token[]): boolean {
  return tokens.some(({ text }, index) => {
    if ((text !== 'require' && text !== 'import') || tokens[index + 1]?.text !== '(') return false;
    return tokens[index + 2]?.kind !== 'string' || !/^[),]$/.test(tokens[index + 3]?.text ?? '');
  });
}
