// Opens a module's variables to the library. No token that runs changes its line or column: words
// are swapped for others of the same width, and one line is added at the end.

import { REGISTRY } from '../base/registry.js';
import { type Outline, scan, type Unnamed } from './scan.js';

/** The variable given to a default export that has none. `let default$$=` is as wide as `export default`. */
export const DEFAULT = 'default$$';

interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/** Throws a `SyntaxError` if the source cannot be read. */
export function rewriteModule(source: string, isTypeScript: boolean): string {
  if (!source.includes('export') || isRewritten(source)) return source;
  const outline = scan(source);
  const names = new Set(outline.exports.flatMap(({ local }) => local ?? []));
  const copied = outline.unnamed[0]?.copyOf;
  const twin = copied !== undefined && outline.variables.has(copied) ? copied : undefined;
  // In TypeScript, a name that is no variable here may be a type, which `let` cannot hold.
  const mayBeType = isTypeScript && copied !== undefined && twin === undefined;
  const unnamed = mayBeType || source.includes(DEFAULT) ? [] : outline.unnamed;
  if (unnamed.length > 0) names.add(twin ?? DEFAULT).add(DEFAULT);
  if (names.size === 0) return source;

  const edits = [...unlock(outline, names), ...unnamed.map((head) => nameDefault(source, head))];
  // No statement can continue with `export`, so a source that was cut short stays an error.
  const exported = unnamed.length > 0 ? `export{${DEFAULT} as default};` : 'export{};';
  return `${edit(source, edits)}\n${exported}${registration([...names], twin)}`;
}

/** How esbuild and swc serve an export: `now: () => now`, `get now() { return now; }`. */
const GETTER = /\(\)\s*(?:=>\s*|\{\s*return\s+)([^\s,;(){}]+)/g;
/** tsx wraps its output in a function, and puts a source map after it. */
const WRAPPER = /^((?:#!.*\s+)?__filename=".*";\(\(\)=>\{\n)([\s\S]*)(\n\}\)\(\)\s*(?:\/\/#.*\s*)?)$/;

/** Only CommonJS that was compiled from an ES module is touched. Plain exports need no opening. */
export function rewriteCompiled(source: string): string {
  if (!source.includes('__esModule') || isRewritten(source)) return source;
  const [, before = '', body = source, after = ''] = WRAPPER.exec(source) ?? [];
  const served = [...body.matchAll(GETTER)].map((found) => found[1] as string);
  if (served.length === 0) return source;
  const outline = scan(body);
  const names = new Set(served.filter((name) => outline.variables.has(name)));
  if (names.size === 0) return source;
  return `${before}${edit(body, unlock(outline, names))}\n;${registration([...names], undefined)}${after}`;
}

function isRewritten(source: string): boolean {
  return source.includes(`typeof ${REGISTRY}==`);
}

function unlock({ variables }: Outline, names: Set<string>): Edit[] {
  const starts = new Set([...names].flatMap((name) => variables.get(name) ?? []));
  return [...starts].map((start) => ({ start, end: start + 'const'.length, text: 'let  ' }));
}

/** A function stays a declaration, so that it is still hoisted for the modules of a cycle. */
function nameDefault(source: string, { start, end, keyword }: Unnamed): Edit {
  const head = keyword ? `${keyword} ${DEFAULT}` : `let ${DEFAULT}=`;
  const blank = source.slice(start, end).replace(/./g, ' ');
  return { start, end, text: head + blank.replace(new RegExp(`^ {0,${head.length}}`), '') };
}

function edit(source: string, edits: Edit[]): string {
  let result = '';
  let done = 0;
  for (const { start, end, text } of edits.sort((one, other) => one.start - other.start)) {
    result += source.slice(done, start) + text;
    done = end;
  }
  return result + source.slice(done);
}

function registration(names: string[], twin: string | undefined): string {
  const accessors = names.map((name) => {
    const link = name === DEFAULT && twin !== undefined ? `,${names.indexOf(twin)}` : '';
    return `[()=>${name},$$value=>{${name}=$$value}${link}]`;
  });
  const list = `()=>[${accessors.join()}]`;
  // Coverage would count these functions as the file's own, and as never run. It skips what `eval` makes.
  const variables = process.env.NODE_V8_COVERAGE ? `eval(${JSON.stringify(list)})` : list;
  const unnamed = names.includes(DEFAULT) ? `,${DEFAULT}` : '';
  // A worker may inherit the hook without the registry.
  return `typeof ${REGISTRY}=="function"&&${REGISTRY}(${variables}${unnamed});`;
}
