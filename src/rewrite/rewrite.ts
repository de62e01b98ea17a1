// Opens a module's variables to the library. No token that runs changes its line or column: words
// are swapped for others of the same width, and one line is added at the end.

import { type Import, REGISTRY } from '../base/registry.js';
import { aliasesIn, bundledCodeIn, copiesImport, importsIn, isCompiled, servedVariables } from './compiled.js';
import { DEFAULT, type Edit, edit, nameDefault, unlock } from './edits.js';
import type { Outline, Term } from './outline.js';
import { type Channel, registration } from './registration.js';
import { scan } from './scan.js';

/** Far above what is published, and low enough that no source can hold a run up. */
const MAX_LENGTH = 32 * 1024 * 1024;
const MAX_DEPTH = 1000;

export interface Request extends Channel {
  readonly url?: string;
  /** Left out, an `import` or `export` statement makes it a module. */
  readonly format?: 'module' | 'commonjs' | undefined;
  readonly isTypeScript?: boolean;
  /** It is the project's own, so its private variables are opened too, unless it is a test. */
  readonly own?: boolean;
  readonly loadsLibrary?: boolean;
  /** The variable in which the runner keeps the exports of an ES module, if it compiles those. */
  readonly exportsObject?: string | undefined;
}

export interface Rewritten {
  readonly code: string;
  /** Those of an ES module of the project's own. */
  readonly imports: Import[];
  readonly isTest: boolean;
}

/** What a source exports, in whichever form it is written. */
interface Exports {
  readonly variables: Set<string>;
  readonly aliases: Term[][];
  readonly twins?: [copy: string, name: string] | undefined;
  /** The code for the object that holds them, if there is one. */
  readonly object: string | undefined;
  readonly anchor: string | undefined;
  readonly edits: Edit[];
  /** What the added line begins with. */
  readonly head: string;
}

/** Throws a `SyntaxError` if the source cannot be read or nests too deep, and a `RangeError` if it is too long. */
export function rewrite(source: string, request: Request): Rewritten {
  const { format, own } = request;
  const untouched = { code: source, imports: [], isTest: false };
  if (source.length > MAX_LENGTH) throw new RangeError(`it is longer than ${MAX_LENGTH} characters`);
  const mayBeModule = format !== 'commonjs' && (own || /\bexport[\s{*/]/.test(source));
  const mayBeScript = format !== 'module' && (own || isCompiled(source));
  if ((!mayBeModule && !mayBeScript) || isOurs(source)) return untouched;

  const whole = scan(source, MAX_DEPTH);
  const isModule = format === 'module' || (mayBeModule && whole.isModule);
  if (!isModule && !mayBeScript) return untouched;
  const { start, end } = (!isModule && whole.wrapped) || { start: 0, end: source.length };
  const body = source.slice(start, end);
  const outline = start > 0 ? scan(body) : whole;
  const isTest = !!own && (!!request.loadsLibrary || outline.declaresTests);
  const exports = isModule ? exportsOfModule(body, outline, request) : exportsOfScript(body, outline, request);
  const code = source.slice(0, start) + opened(body, outline, exports, request, isTest) + source.slice(end);
  return { code, isTest, imports: isModule && own ? allImports(source, outline) : [] };
}

/** It was rewritten before, or is this library itself. */
function isOurs(source: string): boolean {
  return source.includes(REGISTRY) && /\$\$opened|__fakethrough__\)?\??\.reports|"fakethrough@/.test(source);
}

function allImports(source: string, { imports, namespaces }: Outline): Import[] {
  const membersOf = (local: string): string[] =>
    source.match(new RegExp(`(?<=(?<![\\w$.])${local.replaceAll('$', '\\$')}\\.)[\\w$]+`, 'g')) ?? [];
  return [
    ...imports,
    ...namespaces.map(([from, local]) => ({ from, names: [], whole: [...new Set(membersOf(local))] })),
  ];
}

function exportsOfModule(source: string, outline: Outline, request: Request): Exports {
  const { exportsObject: object, runner } = request;
  const locals = outline.exports.flatMap(({ local }) => local ?? []);
  const variables = new Set(locals.filter((name) => !outline.imported.has(name)));
  // A bundler has joined modules into this one, and serves their exports through getters.
  if (request.own && /^__export\w*\(/m.test(source))
    for (const name of servedVariables(source, outline)) variables.add(name);

  const copied = outline.unnamed[0]?.copyOf;
  const twin = copied !== undefined && outline.variables.has(copied) ? copied : undefined;
  // In TypeScript, a name that is no variable here may be a type, which `let` cannot hold.
  const mayBeType = request.isTypeScript && copied !== undefined && twin === undefined;
  // Where the exports are an object, the default export can be faked there, and coverage would count a new variable.
  const unnamed = mayBeType || object || source.includes(DEFAULT) ? [] : outline.unnamed;
  if (unnamed.length > 0) variables.add(twin ?? DEFAULT).add(DEFAULT);
  const behindDefault = object && (twin ?? outline.exports.find(({ name }) => name === 'default')?.local);
  const isBehind = !!behindDefault && !outline.imported.has(behindDefault);
  return {
    variables,
    aliases: isBehind
      ? [
          [
            { name: 'default', isKey: true },
            { name: behindDefault, isKey: false },
          ],
        ]
      : [],
    twins: unnamed.length > 0 && twin ? [DEFAULT, twin] : undefined,
    object,
    // Importers read its variables, though it may have no function that would keep it. Only Jest ever drops it.
    anchor: object ?? (runner === 'jest' ? 'import.meta' : 'true'),
    edits: unnamed.map((head) => nameDefault(source, head)),
    head: unnamed.length > 0 ? `export{${DEFAULT} as default};` : 'export{};',
  };
}

function exportsOfScript(source: string, outline: Outline, request: Request): Exports {
  // Plain exports need no opening.
  const compiled = isCompiled(source);
  const groups = compiled ? aliasesIn(outline) : [];
  const aliases = groups.filter((group) => group.some(({ isKey }) => isKey));
  const twins = groups.find((group) => !aliases.includes(group))?.map(({ name }) => name) as Exports['twins'];
  const object = compiled || request.runner ? 'typeof module=="object"&&module?.exports' : undefined;
  const variables = new Set(compiled ? servedVariables(source, outline) : []);
  return { variables, aliases, twins, object, anchor: object, edits: [], head: '' };
}

function opened(source: string, outline: Outline, exports: Exports, request: Request, isTest: boolean): string {
  const { url = '', own } = request;
  const aliased = exports.aliases.flat().flatMap(({ name, isKey }) => (isKey ? [] : name));
  const exported = new Set([...exports.variables, ...aliased, ...(exports.twins ?? [])]);
  const { views, copies } = own ? importsIn(source, outline) : { views: [], copies: [] };
  const imported = copies.map(([name]) => name);
  const always = new Set([...exported, ...imported]);
  const isBundled = isTest ? bundledCodeIn(source, url) : undefined;
  const inner = [...(own && (!isTest || isBundled) ? outline.variables : [])].flatMap(([name, { isLiteral, start }]) =>
    isLiteral || always.has(name) || isBundled?.(start) === false ? [] : name,
  );
  const variables = [...always, ...inner];
  // Jest may load a module that it does not list, and then this entry is the only way to its exports.
  const isWanted =
    variables.length + views.length > 0 || (own && !isTest && request.runner === 'jest' && !outline.isModule);
  if (!isWanted) return source;

  const positions = new Map(variables.map((name, position) => [name, position]));
  const list = (items: unknown[]): string | undefined => (items.length > 0 ? `[${items}]` : undefined);
  const fields = {
    url: JSON.stringify(url.slice(-200)),
    exported: exported.size,
    firstCopy: own && (!isTest || isBundled) ? 0 : variables.length,
    isTest: isTest || undefined,
    isWrapper: (!own && copiesImport(source, outline)) || undefined,
    twins: exports.twins && list(exports.twins.map((name) => positions.get(name))),
    unnamed: exported.has(DEFAULT) ? DEFAULT : undefined,
    exports: exports.object,
    aliases: list(
      exports.aliases.map((group) =>
        JSON.stringify(group.map(({ name, isKey }) => (isKey ? name : positions.get(name)))),
      ),
    ),
    views: list(views),
    imports: list(copies.map(([name, holder, key]) => `[${positions.get(name)},${holder},"${key}"]`)),
  };
  const tail = registration(
    { variables, fields, anchor: exports.anchor, hidesGlobal: outline.variables.has('globalThis') },
    request,
  );
  return `${edit(source, [...unlock(source, outline, [...always], inner), ...exports.edits])}\n${exports.head}${tail}`;
}
