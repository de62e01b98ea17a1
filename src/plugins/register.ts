// `node --import fakethrough/register` starts here. It is built as CommonJS, so `--require` works too.

import { type Accessors, REGISTRY, type Registry } from '../base/registry.js';
import { DEFAULT } from '../rewrite/rewrite.js';
import { type Loaded, open } from './load.js';

type Load = (url: string, context: unknown) => Loaded;

interface Loader {
  registerHooks?(hooks: { load(url: string, context: unknown, next: Load): Loaded }): void;
  register(url: URL, options: { data: unknown; transferList: unknown[] }): void;
  prototype: { _compile(this: unknown, source: string, file: string, format?: string): unknown };
}

const loader = process.getBuiltinModule('module') as unknown as Loader;
const skipped: string[] = [];
const report = (line: string): void => void skipped.push(line);
/** Fetches the reports of the loader's thread, if the hook runs there. */
let collect = (): void => {};

function installRegistry(): void {
  const modules: (() => Accessors[])[] = [];
  const { defineProperty, getOwnPropertyDescriptor } = Reflect;
  function register(variables: () => Accessors[], unnamed?: unknown): void {
    modules[modules.length] = variables;
    if (typeof unnamed === 'function' && getOwnPropertyDescriptor(unnamed, 'name')?.value === DEFAULT) {
      defineProperty(unnamed, 'name', { value: 'default' });
    }
  }
  const registry: Registry = Object.assign(register, {
    modules,
    skipped() {
      collect();
      return [...new Set(skipped)];
    },
  });
  defineProperty(globalThis, REGISTRY, { value: registry });
}

function hookImports(): void {
  if (loader.registerHooks) {
    loader.registerHooks({ load: (url, context, next) => open(url, next(url, context), report) });
    return;
  }
  const { isMainThread, MessageChannel, parentPort, receiveMessageOnPort } = process.getBuiltinModule('worker_threads');
  // `--require` also runs on the loader's own thread, which must not register again.
  if (!isMainThread && !parentPort) return;
  const { port1, port2 } = new MessageChannel();
  const hook = process.getBuiltinModule('url').pathToFileURL(`${__dirname}/loader.js`);
  loader.register(hook, { data: port2, transferList: [port2] });
  collect = () => {
    for (let got = receiveMessageOnPort(port1); got; got = receiveMessageOnPort(port1)) report(got.message);
  };
}

/** Compilers that hook `require`, such as tsx, hand their output straight to this method. */
function hookRequires(): void {
  const compile = loader.prototype._compile;
  loader.prototype._compile = function (source, file, format) {
    const opened = open(file, { format: format ?? 'commonjs', source }, report);
    return compile.call(this, opened.source as string, file, format);
  };
}

if (!(REGISTRY in globalThis)) {
  installRegistry();
  hookImports();
  hookRequires();
}
