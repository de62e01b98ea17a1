// Installs the register hook on Node's loaders, once for each thread.

import { REGISTRY, type Registry } from '../../base/registry.js';
import { withoutFakes } from '../../base/without-fakes.js';
import { getNodeRegistry } from '../node-registry.js';
import { trackSyntheticModules } from './imported.js';
import {
  instrumentForNode,
  instrumentImported,
  type Loaded,
  type LoaderMessage,
  type PostMessage,
  SYNTHETIC_IMPORT,
} from './load.js';
import {
  adjustContext,
  findRequiredEntry,
  type Hook,
  hasSafeSyncHooks,
  hookCompile,
  hookImports,
  isForRequire,
} from './node-loader.js';

export function hookNode(): Registry {
  const isHooked = REGISTRY in globalThis;
  const registry = getNodeRegistry(globalThis);
  if (isHooked) return registry;

  let hasSyntheticImports = false;
  let addImported: (() => void) | undefined;
  const postMessage = (message: LoaderMessage): void => {
    if (message === SYNTHETIC_IMPORT) hasSyntheticImports = true;
    else registry.reports.push(message);
  };
  const receive = hasSafeSyncHooks() ? hookImportsHere(postMessage) : hookImportsOnThread(postMessage);
  registry.collect = () => {
    receive?.();
    if (hasSyntheticImports) addImported ??= trackSyntheticModules(registry);
    addImported?.();
  };
  hookCompile((source, file, format) => {
    // On older versions of Node, the imports of a required ES module bypass the load hook.
    if (format === 'module') hasSyntheticImports = true;
    return withoutFakes(() => instrumentForNode(file, source, format, postMessage));
  });
  return registry;
}

function hookImportsHere(postMessage: PostMessage): undefined {
  const entry = findRequiredEntry();
  const load: Hook<Loaded> = (url, context, next) => {
    // A required file is instrumented in `_compile`, after compilers and coverage tools have processed it.
    if (withoutFakes(() => isForRequire(context))) return next(url, context);
    const loaded = next(
      url,
      withoutFakes(() => adjustContext(url, context, entry)),
    );
    return withoutFakes(() => instrumentImported(url, loaded, postMessage));
  };
  hookImports({ load });
}

/** Returns the function that receives the messages from the loader's thread. */
function hookImportsOnThread(postMessage: PostMessage): (() => void) | undefined {
  const { isMainThread, MessageChannel, parentPort, receiveMessageOnPort } = process.getBuiltinModule('worker_threads');
  // `--require` also runs on the loader's own thread, which must not register again.
  if (!isMainThread && !parentPort) return undefined;
  const { port1, port2 } = new MessageChannel();
  const data = { port: port2, entry: findRequiredEntry() };
  process
    .getBuiltinModule('module')
    .register('./loader.js', { parentURL: import.meta.url, data, transferList: [port2] });
  return () => {
    for (let got = receiveMessageOnPort(port1); got; got = receiveMessageOnPort(port1)) postMessage(got.message);
  };
}
