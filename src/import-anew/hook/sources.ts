// What a copy must know of a source of CommonJS, and change in it.

import { applyEdits } from '../../rewrite/edits.js';
import { scan } from '../../rewrite/scan.js';
import { END, tokensInside } from '../../rewrite/tokens.js';

type Import = (specifier: unknown, options?: ImportCallOptions) => unknown;

let count = 0;

/** A source that cannot be read is left to Node. */
function unlessUnreadable<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

export function isModule(source: string): boolean {
  return /\b(import|export)\b/.test(source) && !!unlessUnreadable(() => scan(source).isModule);
}

/** An `import()` in CommonJS tells the hooks only its file, and not its copy. So it becomes a call of `load`. */
export function redirectImports(source: string, load: Import): string {
  if (!/\bimport\s*\(/.test(source)) return source;
  const tokens = unlessUnreadable(() => tokensInside(source, { ...END, end: source.length })) ?? [];
  // As wide as `import`, so that no token moves.
  const name = `$$${(count++).toString(36).padStart(4, '0')}`;
  const edits = tokens.flatMap(({ text, start, end }, at) => {
    const bracket = tokens[at + 1];
    if (text !== 'import' || bracket?.text !== '(') return [];
    const after = tokens[bracket.last + 1];
    const isMethod = after?.text === '{' && !after.afterNewline;
    return isMethod ? [] : { start, end, text: name };
  });
  // A `let` of a script is seen by all code, and is no property of the global object.
  process.getBuiltinModule('vm').runInThisContext(`let ${name}; (load) => { ${name} = load; }`)(load);
  return applyEdits(source, edits);
}
