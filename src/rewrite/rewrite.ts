// Opens a module's variables to the library. No token that runs changes its line or column: words
// are swapped for others of the same width, and one line is added at the end.

import { type Import, REGISTRY } from '../base/registry.js';
import { DEFAULT, edit, nameDefault, unlock } from './edits.js';
import type { Outline } from './outline.js';
import { type Channel, registration } from './registration.js';
import { scan } from './scan.js';

/** Far above what is published, and low enough that no source can hold a run up. */
const MAX_LENGTH = 32 * 1024 * 1024;
const MAX_DEPTH = 1000;
const NEAR_THE_TOP = 256 * 1024;

export interface Request extends Channel {
  /** Left out, an `import` or `export` statement makes it a module. */
  readonly format?: 'module' | 'commonjs' | undefined;
  readonly isTypeScript?: boolean;
  /** It is the project's own, and no test, so its private variables are opened too. */
  readonly own?: boolean;
  /** Its imports are wanted, even if it has nothing to open. */
  readonly wantsImports?: boolean;
}

export interface Rewritten {
  readonly code: string;
  readonly imports: Import[];
}

/** Throws a `SyntaxError` if the source cannot be read or nests too deep, and a `RangeError` if it is too long. */
export function rewrite(source: string, request: Request): Rewritten {
  const { format, own, wantsImports } = request;
  const untouched = { code: source, imports: [] };
  if (source.length > MAX_LENGTH) throw new RangeError(`it is longer than ${MAX_LENGTH} characters`);
  const mayBeModule = format !== 'commonjs' && (own || wantsImports || /\bexport[\s{*/]/.test(source));
  const mayBeScript = format !== 'module' && (own || isCompiled(source));
  if ((!mayBeModule && !mayBeScript) || isOurs(source)) return untouched;

  const outline = scan(source, MAX_DEPTH);
  if (format === 'module' || (mayBeModule && outline.isModule)) {
    return { code: openModule(source, outline, request), imports: outline.imports };
  }
  if (!mayBeScript) return untouched;
  const { start, end } = outline.wrapped ?? { start: 0, end: source.length };
  const body = source.slice(start, end);
  const opened = openScript(body, outline.wrapped ? scan(body) : outline, request);
  return opened === body ? untouched : { code: source.slice(0, start) + opened + source.slice(end), imports: [] };
}

/**
 * A compiler marks its output near the top, or unindented.
 * A large bundle that has the mark elsewhere need not be read.
 */
function isCompiled(source: string): boolean {
  for (const { index } of source.matchAll(/__esModule\s*["':=].*/g)) {
    const isIndented = /\s/.test(source.charAt(source.lastIndexOf('\n', index) + 1));
    if (index < NEAR_THE_TOP || !isIndented) return true;
  }
  return false;
}

/** It was rewritten before, or is this library itself. */
function isOurs(source: string): boolean {
  return source.includes(REGISTRY) && /__fakethrough__\.(add\(|runner)|"fakethrough@/.test(source);
}

function openModule(source: string, outline: Outline, request: Request): string {
  const locals = outline.exports.flatMap(({ local }) => local ?? []);
  const exported = new Set(locals.filter((name) => !outline.imported.has(name)));
  const copied = outline.unnamed[0]?.copyOf;
  const twin = copied !== undefined && outline.variables.has(copied) ? copied : undefined;
  // In TypeScript, a name that is no variable here may be a type, which `let` cannot hold.
  const mayBeType = request.isTypeScript && copied !== undefined && twin === undefined;
  // Where the exports are an object, the default export can be faked there, and coverage would count a new variable.
  const unnamed = mayBeType || request.exportsObject || source.includes(DEFAULT) ? [] : outline.unnamed;
  if (unnamed.length > 0) exported.add(twin ?? DEFAULT).add(DEFAULT);
  const behindDefault =
    request.exportsObject && (twin ?? outline.exports.find(({ name }) => name === 'default')?.local);
  const assigned: Outline['assigned'] = [];
  if (behindDefault && !outline.imported.has(behindDefault)) {
    exported.add(behindDefault);
    assigned.push(['default', behindDefault]);
  }
  const inner = request.own ? privateVariables(outline, exported) : [];
  if (exported.size + inner.length === 0) return source;

  const edits = [...unlock(source, outline, exported, inner), ...unnamed.map((head) => nameDefault(source, head))];
  // No statement can continue with `export`, so a source that was cut short stays an error.
  const list = unnamed.length > 0 ? `export{${DEFAULT} as default};` : 'export{};';
  return `${edit(source, edits)}\n${list}${registration({ exported: [...exported], inner, twin, assigned }, request)}`;
}

/**
 * How esbuild and swc serve an export: `now: () => now`, `get now() { return now; }`, perhaps past
 * counters of coverage.
 */
const GETTER =
  /\(\)\s*(?:=>\s*)?(?:\{(?:[\w$().[\]]+\+\+;|\s|\/\* [\w ]+ \*\/){0,200}return\s+|(?<==>\s*))([^\s,;(){}]+)/g;

function openScript(source: string, outline: Outline, request: Request): string {
  const isVariable = (name: string): boolean => outline.variables.has(name);
  const compiled = isCompiled(source);
  // Plain exports need no opening.
  const served = compiled && outline.variables.size > 0 ? [...source.matchAll(GETTER)] : [];
  const assigned = compiled && request.runner ? outline.assigned.filter(([, name]) => isVariable(name)) : [];
  const exported = new Set([
    ...served.map((found) => found[1] as string).filter(isVariable),
    ...assigned.map(([, name]) => name),
  ]);
  const inner = request.own ? privateVariables(outline, exported) : [];
  if (exported.size + inner.length === 0) return source;
  const tail = registration({ exported: [...exported], inner, assigned }, { ...request, exportsObject: 'exports' });
  // No statement can continue with `const`, so a source that was cut short stays an error.
  return `${edit(source, unlock(source, outline, exported, inner))}\nconst{}=0;${tail}`;
}

/** Those that are not exported, and may hold a function. */
function privateVariables({ variables }: Outline, exported: Set<string>): string[] {
  return [...variables].flatMap(([name, { isLiteral }]) => (isLiteral || exported.has(name) ? [] : name));
}
