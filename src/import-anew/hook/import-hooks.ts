// The half of a copy that hooks `import`. An own module gets a tag in its URL, which its imports inherit.
// Each step yields what `next` gives, so that one text serves the synchronous hooks and those on a thread.

import { get } from '../../base/primordials.js';
import { REGISTRY } from '../../base/registry.js';
import { createFacadeSource } from '../../plugins/facade.js';
import type { Loaded } from '../../plugins/node/load.js';
import type { LoadContext } from '../../plugins/node/node-loader.js';
import { bypassesCompile, decodeSource, isForRequire } from '../../plugins/node/node-loader.js';
import { isProjectFile } from '../../plugins/project-files.js';
import { stripTypes } from '../../plugins/strip-types.js';
import { toLiteral } from '../../rewrite/edits.js';
import type { FindKey, Key, Marker, Plan } from './plan.js';
import { isCopied, keyFinder, MARKER } from './plan.js';

export type Steps<Result> = Generator<unknown, Result, unknown>;
type Next = (url: string, context: LoadContext) => unknown;

interface Resolved {
  readonly url: string;
  readonly shortCircuit?: boolean;
}

interface Copying {
  readonly plan: Plan;
  /** The positions of the keys that resolve, or were imported. */
  readonly known: Set<number>;
  findKey?: FindKey;
  /** It has imported something, and so must be kept. */
  isInUse?: boolean;
  /** The module in which its function imports. Node may resolve the imports of others before the function returns. */
  root?: string | undefined;
}

const { readFileSync } = process.getBuiltinModule('fs');
const { fileURLToPath } = process.getBuiltinModule('url');
const TAG = /[?&]fakethrough=(\d+)/;

const copies = new Map<number, Copying>();
/** The copies whose function is running, innermost last. */
const open: Copying[] = [];
const generated = new Map<string, Loaded>();

function generate(url: string, source: string, format = 'module'): Resolved {
  generated.set(url, { format, source, shortCircuit: true });
  return { url, shortCircuit: true };
}

const answer = (value: unknown): Resolved =>
  generate(`fakethrough:${toLiteral(value)}`, `export default ${toLiteral(value)}`);
const copyInCode = (id: number): string => `${REGISTRY}.copies.get(${id})`;

function copyFor(plan: Plan): Copying {
  if (!copies.has(plan.id)) copies.set(plan.id, { plan, known: new Set() });
  return copies.get(plan.id) as Copying;
}

export function* resolveImport(specifier: string, context: LoadContext, next: Next): Steps<unknown> {
  if (specifier.startsWith(MARKER)) return yield* obey(JSON.parse(specifier.slice(MARKER.length)), context, next);
  if (generated.has(specifier)) return { url: specifier, shortCircuit: true };
  if (isForRequire(context)) return yield next(specifier, context);
  const { parentURL = '' } = context;
  const running = open.at(-1);
  if (running && isProjectFile(parentURL)) running.root ??= parentURL;
  const isRoot = running?.root === parentURL;
  const copy = isRoot ? running : copies.get(Number(TAG.exec(parentURL)?.[1]));
  return copy ? yield* resolveInCopy(copy, specifier, context, next, isRoot) : yield next(specifier, context);
}

function* obey(marker: Marker, context: LoadContext, next: Next): Steps<unknown> {
  if (marker.is === 'begin') {
    open.push(copyFor(marker.plan));
    return answer(true);
  }
  if (marker.is === 'report') return answer([...(copies.get(marker.id)?.known ?? [])]);
  if (marker.is === 'import') {
    return yield* resolveInCopy(
      copyFor(marker.plan),
      marker.specifier,
      { ...context, parentURL: marker.parentURL },
      next,
    );
  }
  const { plan, root, isInUse } = open.pop() as Copying;
  if (!isInUse) copies.delete(plan.id);
  return answer(root !== undefined);
}

function* tryToResolve(
  specifier: string,
  context: LoadContext,
  next: Next,
): Steps<{ found?: Resolved; error?: unknown }> {
  try {
    return { found: (yield next(specifier, context)) as Resolved };
  } catch (error) {
    return { error };
  }
}

function* resolveKeys({ plan, known }: Copying, context: LoadContext, next: Next): Steps<FindKey> {
  const urls: (string | undefined)[] = [];
  for (const { specifier, required } of plan.keys) {
    const { found } = required?.startsWith('node:')
      ? {}
      : yield* tryToResolve(specifier, { ...context, parentURL: plan.caller }, next);
    if (found) known.add(urls.length);
    urls.push(found?.url);
  }
  return keyFinder(plan, urls);
}

function* resolveInCopy(
  copy: Copying,
  specifier: string,
  given: LoadContext,
  next: Next,
  isRoot = false,
): Steps<Resolved> {
  // `next` writes what it is given into the hook's own context.
  const context = { ...given };
  const { plan } = copy;
  copy.isInUse = true;
  copy.findKey ??= yield* resolveKeys(copy, context, next);
  const { found, error } = yield* tryToResolve(specifier, context, next);
  const position = copy.findKey(specifier, context.parentURL ?? plan.caller, found?.url);
  if (position !== undefined) return standIn(copy, position);
  if (!found) throw error;
  if (!isCopied(found.url, plan)) {
    const refusal = `throw ${copyInCode(plan.id)}.refuseShared(${toLiteral(specifier)}, ${toLiteral(found.url)})`;
    return isRoot ? generate(`fakethrough:${plan.id}/shared/${encodeURI(specifier)}`, refusal) : found;
  }
  // `import.meta.resolve` has tagged it already.
  if (TAG.test(found.url)) return found;
  return { ...found, url: found.url.replace(/#|$/, `${found.url.includes('?') ? '&' : '?'}fakethrough=${plan.id}$&`) };
}

function standIn({ plan, known }: Copying, position: number): Resolved {
  const { specifier, names } = plan.keys[position] as Key;
  const serve = (access: string): string => `${copyInCode(plan.id)}.serve(${position}, import.meta.url, ${access})`;
  known.add(position);
  return generate(`fakethrough:${plan.id}/stand-in/${encodeURI(specifier)}`, createFacadeSource(names, serve));
}

export function* loadImport(url: string, context: LoadContext, next: Next): Steps<unknown> {
  const id = TAG.exec(url)?.[1];
  if (generated.has(url) || !id) return generated.get(url) ?? (yield next(url, context));
  const loaded = (yield next(url, context)) as Loaded;
  const { format, source } = loaded;
  const real = url.replace(TAG, '');
  const text = (): string => (source ? decodeSource(source) : readFileSync(new URL(real), 'utf8'));
  // Stacks and coverage go by the last such name, and Node would add one as it strips the types.
  const named = (code: string): Loaded => ({ ...loaded, format: 'module', source: `${code}\n//# sourceURL=${real}` });
  if (format === 'module') return named(text());
  if (format === 'module-typescript' && get(process.features, 'typescript') === 'strip')
    return named(stripTypes(text()));
  if (format === 'json') return inPlace(`export default ${inCode(id, 'load', real)};`);
  if (format === 'commonjs-typescript') return handingOn(id, real, stripTypes(text()));
  if (format !== 'commonjs') return loaded;
  // A compiler that hooks `require` has yet to see this. Node's lexer reads past such a comment, and V8 does not.
  const isRaw = !source && bypassesCompile(real, format);
  return handingOn(id, real, isRaw ? text().replace(/^/gm, '<!-- ') : text());
}

function inCode(id: string, method: string, url: string, more = ''): string {
  return `${copyInCode(Number(id))}.${method}(${toLiteral(fileURLToPath(url))}${more})`;
}

/** Coverage must not take it for the file that it stands for. */
function inPlace(code: string): Loaded {
  return { format: 'module', source: `${code}\n//# sourceURL=fakethrough:copy` };
}

/**
 * Node keeps CommonJS by its file's name, whatever the URL. So a file of another name hands on the copy's exports.
 * It holds the source too, never to be run, since Node reads the names to export from that.
 */
function handingOn(id: string, url: string, source: string): Loaded {
  const code = `${inCode(id, 'handOn', url, ', arguments[2]')}; return;\n${source.replace(/^\ufeff?#!/, '//')}`;
  const other = url.replace(/[?#].*|$/, `.fakethrough${id}.cjs`);
  const from = toLiteral(generate(other, `${code}\n//# sourceURL=fakethrough:copy`, 'commonjs').url);
  return inPlace(`export * from ${from}; export { default } from ${from}; ${inCode(id, 'rethrow', url)};`);
}
