// Hooks Node's own loaders, once in each thread.

import { REGISTRY, type Registry, type Report } from '../../base/registry.js';
import { registryOnNode } from '../node-registry.js';
import { type Resolved, resolvedFrom, sourceBetween, withLiveImports } from './live-imports.js';
import { type Loaded, openForNode, openImported } from './load.js';
import {
  contextFor,
  entryForRequire,
  type Hook,
  hasSoundHooks,
  hookCompile,
  hookImports,
  isForRequire,
  liveFacadeOf,
} from './node-loader.js';

export function hookNode(): Registry {
  const isHooked = REGISTRY in globalThis;
  const registry = registryOnNode(globalThis);
  if (isHooked) return registry;
  const tell = (report: Report): void => void registry.reports.push(report);
  if (hasSoundHooks()) hookImportsHere(tell);
  else registry.collect = hookImportsOnThread(tell);
  hookCompile((source, file, format) => openForNode(file, source, format, tell));
  return registry;
}

function hookImportsHere(tell: (report: Report) => void): void {
  const entry = entryForRequire();
  const resolve: Hook<Resolved> = (from, context, next) => {
    if (isForRequire(context)) return next(from, context);
    return resolvedFrom(context.parentURL) ?? withLiveImports(from, context.parentURL, next(from, context), tell);
  };
  const load: Hook<Loaded> = (url, context, next) => {
    // What `require` loads is opened when it is compiled, after compilers and coverage tools have had it.
    if (isForRequire(context)) return next(url, context);
    const facade = sourceBetween(url) ?? liveFacadeOf(url);
    if (facade) return { format: 'module', source: facade, shortCircuit: true };
    return openImported(url, next(url, contextFor(url, context, entry)), tell);
  };
  hookImports({ resolve, load });
}

/** Returns the function that fetches that thread's reports. */
function hookImportsOnThread(tell: (report: Report) => void): () => void {
  const { isMainThread, MessageChannel, parentPort, receiveMessageOnPort } = process.getBuiltinModule('worker_threads');
  // `--require` also runs on the loader's own thread, which must not register again.
  if (!isMainThread && !parentPort) return () => {};
  const { port1, port2 } = new MessageChannel();
  const data = { port: port2, entry: entryForRequire() };
  process
    .getBuiltinModule('module')
    .register('./loader.js', { parentURL: import.meta.url, data, transferList: [port2] });
  return () => {
    for (let got = receiveMessageOnPort(port1); got; got = receiveMessageOnPort(port1)) tell(got.message);
  };
}
