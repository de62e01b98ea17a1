// The `import` hooks of `importAnew`. A module that runs again gets a tag in its URL, and its imports inherit that tag.
// The steps are generators that yield each call of `next`, so that the same code serves synchronous hooks and hooks on the
// loader's thread.

import { get } from '../../base/primordials.js';
import { REGISTRY, RELOAD_TAG } from '../../base/registry.js';
import { createFacadeSource } from '../../plugins/facade.js';
import type { Loaded } from '../../plugins/node/load.js';
import { bypassesCompile, decodeSource, isForRequire, type LoadContext } from '../../plugins/node/node-loader.js';
import { isProjectFile } from '../../plugins/project-files.js';
import { stripTypes } from '../../plugins/strip-types.js';
import { toLiteral } from '../../rewrite/edits.js';
import { createImportError } from './not-installed.js';
import {
  createKeyFinder,
  type FindKey,
  type ImportReport,
  isReloadable,
  isReloaded,
  type Key,
  listBases,
  MARKER,
  type Marker,
  type Plan,
  withoutQuery,
} from './plan.js';

export type Steps<Result> = Generator<unknown, Result, unknown>;
type Next = (url: string, context: LoadContext) => unknown;

interface Resolved {
  readonly url: string;
  readonly shortCircuit?: boolean;
}

/** What these hooks know about one `importAnew` call. */
interface ReloadState {
  readonly plan: Plan;
  readonly usedKeys: Set<number>;
  readonly resolvedKeys: Set<number>;
  readonly files: Set<string>;
  findKey?: FindKey | undefined;
  /** The file in which `load` imports. Node may resolve the imports of other files before `load` returns. */
  loadFile?: string | undefined;
}

const { readFileSync } = process.getBuiltinModule('fs');
const { fileURLToPath } = process.getBuiltinModule('url');

const states = new Map<number, ReloadState>();
/** The calls whose `load` is running, innermost last. */
const running: ReloadState[] = [];
const generated = new Map<string, Loaded>();

function generate(url: string, source: string, format = 'module'): Resolved {
  generated.set(url, { format, source, shortCircuit: true });
  return { url, shortCircuit: true };
}

function reply(value: unknown): Resolved {
  return generate(`fakethrough:${encodeURIComponent(toLiteral(value))}`, `export default ${toLiteral(value)}`);
}

/** Returns the code for the call's `Reload`, on the main thread. */
function referToReload({ id, root }: Plan): string {
  return `${REGISTRY}.getReload(${id}).withRoot(${toLiteral(root)})`;
}

function createState(plan: Plan): ReloadState {
  return { plan: { ...plan }, usedKeys: new Set(), resolvedKeys: new Set(), files: new Set() };
}

export function beginLoad(plan: Plan): void {
  running.push(createState(plan));
}

/** Returns true if `load` has imported anything. */
export function endLoad(): boolean {
  return running.pop()?.loadFile !== undefined;
}

function findState(url: string): ReloadState | undefined {
  return states.get(Number(RELOAD_TAG.exec(url)?.[1]));
}

/** Returns `undefined` for an import that has nothing to do with `importAnew`. */
export function resolveImport(specifier: string, context: LoadContext, next: Next): Steps<unknown> | undefined {
  if (specifier.startsWith(MARKER)) return handleMarker(JSON.parse(specifier.slice(MARKER.length)), context, next);
  if (generated.has(specifier)) return just({ url: specifier, shortCircuit: true });
  if (isForRequire(context)) return undefined;
  const { parentURL = '' } = context;
  // The module for `withOriginal` imports the real one by its final URL.
  if (generated.has(parentURL) && parentURL.startsWith('fakethrough:'))
    return just({ url: specifier, shortCircuit: true });
  const innermost = running.at(-1);
  const parentState = findState(parentURL);
  const mayBeLoadFile = parentState ? parentURL === innermost?.plan.caller : isProjectFile(parentURL);
  if (innermost && mayBeLoadFile) innermost.loadFile ??= parentURL;
  const isRoot = innermost?.loadFile === parentURL;
  const state = isRoot ? innermost : parentState;
  return state && resolveInReload(state, specifier, context, next, isRoot);
}

// biome-ignore lint/correctness/useYield: it needs no call of `next`
function* just<Result>(result: Result): Steps<Result> {
  return result;
}

function* handleMarker(marker: Marker, context: LoadContext, next: Next): Steps<unknown> {
  if (marker.is === 'end') return reply(endLoad());
  if (marker.is === 'begin') return reply(beginLoad(marker.plan) ?? true);
  if (marker.is === 'report') {
    const { usedKeys = [], resolvedKeys = [], files = [], plan } = states.get(marker.id) ?? {};
    return reply({
      used: [...usedKeys],
      resolved: [...resolvedKeys],
      files: [...files],
      root: plan?.root,
    } satisfies ImportReport);
  }
  const state = states.get(marker.plan.id) ?? createState(marker.plan);
  return yield* resolveInReload(state, marker.specifier, { ...context, parentURL: marker.parentURL }, next, false);
}

function* tryResolve(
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

function* resolveKeys({ plan, resolvedKeys }: ReloadState, context: LoadContext, next: Next): Steps<FindKey> {
  const urls = new Map<string, string | undefined>();
  for (const base of listBases(plan)) {
    for (const [position, { specifier, required }] of plan.keys.entries()) {
      if (required?.startsWith('node:')) continue;
      const { found } = yield* tryResolve(specifier, { ...context, parentURL: base }, next);
      if (found) resolvedKeys.add(position);
      urls.set(`${base} ${specifier}`, found?.url);
    }
  }
  return createKeyFinder(plan, ({ specifier, required }, base) => [
    base === plan.caller ? required : undefined,
    urls.get(`${base} ${specifier}`),
  ]);
}

function* resolveInReload(
  state: ReloadState,
  specifier: string,
  given: LoadContext,
  next: Next,
  isRoot: boolean,
): Steps<Resolved> {
  // `next` copies its argument into the hook's own context, so that object would change under us.
  const context = { ...given };
  const { plan } = state;
  const parentURL = context.parentURL ?? plan.caller;
  states.set(plan.id, state);
  const matchesKeys = !(isRoot && plan.shallow);
  if (matchesKeys) state.findKey ??= yield* resolveKeys(state, context, next);
  const { found, error } = yield* tryResolve(specifier, context, next);
  const position = matchesKeys ? state.findKey?.(specifier, parentURL, found?.url) : undefined;
  if (position !== undefined) {
    const { kind } = plan.keys[position] as Key;
    state.usedKeys.add(position);
    if (kind === 'removed') throw createImportError(specifier, parentURL);
    if (kind === 'whole' || found)
      return generateStandIn(plan, position, kind === 'partial' ? found?.url : undefined, context);
  }
  if (!found) throw error;
  if (isRoot && plan.shallow && isReloadable(found.url, plan)) plan.root ??= withoutQuery(found.url);
  if (isRoot && (!isReloaded(found.url, plan) || (plan.shallow && withoutQuery(found.url) !== plan.root))) {
    // The error is thrown on the main thread, where it can be a `FakerError`.
    const check = `${referToReload(plan)}.checkRoot(${toLiteral(specifier)}, ${toLiteral(found.url)})`;
    return generate(`fakethrough:${plan.id}/shared/${encodeURI(specifier)}`, check);
  }
  // `import.meta.resolve` may have tagged the URL already.
  if (!isReloaded(found.url, plan) || RELOAD_TAG.test(found.url)) return found;
  state.files.add(withoutQuery(found.url));
  return { ...found, url: found.url.replace(/#|$/, `${found.url.includes('?') ? '&' : '?'}fakethrough=${plan.id}$&`) };
}

/** With `realUrl`, the exports that the stand-in does not name come from that module. */
function generateStandIn(plan: Plan, position: number, realUrl: string | undefined, context: LoadContext): Resolved {
  const { specifier, names } = plan.keys[position] as Key;
  const type = context.importAttributes?.type;
  const from = `${toLiteral(realUrl)}${type ? ` with { type: ${toLiteral(type)} }` : ''}`;
  const head = realUrl ? `import * as real from ${from}; export * from ${from};\n` : 'let real;\n';
  const fill = (access: string): string =>
    `${referToReload(plan)}.fillStandIn(${position}, import.meta.url, ${access}, real)`;
  const url = `fakethrough:${plan.id}/stand-in/${encodeURI(specifier)}/${encodeURIComponent(realUrl ?? '')}?fakethrough=${plan.id}`;
  return generate(url, head + createFacadeSource(names, fill));
}

/** Returns `undefined` for a module that has nothing to do with `importAnew`. */
export function loadImport(url: string, context: LoadContext, next: Next): Steps<unknown> | undefined {
  if (generated.has(url)) return just(generated.get(url));
  const state = findState(url);
  return state && loadTagged(state.plan, url, context, next);
}

function* loadTagged(plan: Plan, url: string, context: LoadContext, next: Next): Steps<unknown> {
  const loaded = (yield next(url, context)) as Loaded;
  const { format, source } = loaded;
  const real = url.replace(RELOAD_TAG, '');
  const text = (): string => (source ? decodeSource(source) : readFileSync(new URL(real), 'utf8'));
  // Stacks and coverage use the last `sourceURL`. Node would append its own if we let it strip the types.
  const named = (code: string): Loaded => ({ ...loaded, format: 'module', source: `${code}\n//# sourceURL=${real}` });
  if (format === 'module') return named(text());
  if (format === 'module-typescript' && get(process.features, 'typescript') === 'strip')
    return named(stripTypes(text()));
  if (format === 'json') return generatedInPlace(`export default ${callReload(plan, 'load', real)};`);
  if (format === 'commonjs-typescript') return wrapCommonJs(plan, real, stripTypes(text()));
  if (format !== 'commonjs') return loaded;
  // A compiler that hooks `require` has yet to see this source. Node's lexer finds exports after `<!--`, but to V8 it
  // starts a comment.
  const isUncompiled = !source && bypassesCompile(real, format);
  return wrapCommonJs(plan, real, isUncompiled ? text().replace(/^/gm, '<!-- ') : text());
}

function callReload(plan: Plan, method: string, url: string, moreArguments = ''): string {
  return `${referToReload(plan)}.${method}(${toLiteral(fileURLToPath(url))}${moreArguments})`;
}

/** The `sourceURL` stops coverage from counting this code as the real file. */
function generatedInPlace(code: string): Loaded {
  return { format: 'module', source: `${code}\n//# sourceURL=fakethrough:copy` };
}

/**
 * Node caches CommonJS by file name, whatever the URL is. So we generate a proxy file with another name, which passes on
 * the exports of the new instance.
 * It also contains the real source, which never runs, because Node reads the export names from that.
 */
function wrapCommonJs(plan: Plan, url: string, source: string): Loaded {
  const code = `${callReload(plan, 'loadForImport', url, ', arguments[2]')}; return;\n${source.replace(/^\ufeff?#!/, '//')}`;
  const proxyUrl = `${withoutQuery(url)}.fakethrough${plan.id}.cjs`;
  const from = toLiteral(generate(proxyUrl, `${code}\n//# sourceURL=fakethrough:copy`, 'commonjs').url);
  return generatedInPlace(
    `export * from ${from}; export { default } from ${from}; ${callReload(plan, 'rethrow', url)};`,
  );
}
