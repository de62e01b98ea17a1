// Hooks Node's own loaders, once in each thread.

import { REGISTRY, type Registry } from '../../base/registry.js';
import { registryOnNode } from '../node-registry.js';
import { withoutFakes } from '../without-fakes.js';
import { importedModules } from './imported.js';
import { type Loaded, type News, openForNode, openImported, SERVED_AS_COPY, type Tell } from './load.js';
import {
  contextFor,
  entryForRequire,
  type Hook,
  hasSoundHooks,
  hookCompile,
  hookImports,
  isForRequire,
} from './node-loader.js';

export function hookNode(): Registry {
  const isHooked = REGISTRY in globalThis;
  const registry = registryOnNode(globalThis);
  if (isHooked) return registry;

  let hasCopies = false;
  let addImported: (() => void) | undefined;
  const tell = (news: News): void => {
    if (news === SERVED_AS_COPY) hasCopies = true;
    else registry.reports.push(news);
  };
  const receive = hasSoundHooks() ? hookImportsHere(tell) : hookImportsOnThread(tell);
  registry.collect = () => {
    receive?.();
    if (hasCopies) addImported ??= importedModules(registry);
    addImported?.();
  };
  hookCompile((source, file, format) => {
    // On older versions, what such a module imports goes past the load hook.
    if (format === 'module') hasCopies = true;
    return withoutFakes(() => openForNode(file, source, format, tell));
  });
  return registry;
}

function hookImportsHere(tell: Tell): undefined {
  const entry = entryForRequire();
  const load: Hook<Loaded> = (url, context, next) => {
    // What `require` loads is opened when it is compiled, after compilers and coverage tools have had it.
    if (withoutFakes(() => isForRequire(context))) return next(url, context);
    const loaded = next(
      url,
      withoutFakes(() => contextFor(url, context, entry)),
    );
    return withoutFakes(() => openImported(url, loaded, tell));
  };
  hookImports({ load });
}

/** Returns the function that fetches that thread's news. */
function hookImportsOnThread(tell: Tell): (() => void) | undefined {
  const { isMainThread, MessageChannel, parentPort, receiveMessageOnPort } = process.getBuiltinModule('worker_threads');
  // `--require` also runs on the loader's own thread, which must not register again.
  if (!isMainThread && !parentPort) return undefined;
  const { port1, port2 } = new MessageChannel();
  const data = { port: port2, entry: entryForRequire() };
  process
    .getBuiltinModule('module')
    .register('./loader.js', { parentURL: import.meta.url, data, transferList: [port2] });
  return () => {
    for (let got = receiveMessageOnPort(port1); got; got = receiveMessageOnPort(port1)) tell(got.message);
  };
}
