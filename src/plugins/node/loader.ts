// The load hook for versions of Node without a working `module.registerHooks`. It runs on the loader's own thread.

import type { MessagePort } from 'node:worker_threads';
import { instrumentImported, type Loaded, type PostMessage } from './load.js';
import { adjustContext, type LoadContext } from './node-loader.js';

interface LoaderData {
  readonly port: MessagePort;
  readonly entry: string | undefined;
}

let data: LoaderData;

export function initialize(given: LoaderData): void {
  data = given;
}

const postMessage: PostMessage = (message) => data.port.postMessage(message);
type Next<Result> = (url: string, context: LoadContext) => Promise<Result>;

export async function load(url: string, context: LoadContext, next: Next<Loaded>): Promise<Loaded> {
  return instrumentImported(url, await next(url, adjustContext(url, context, data.entry)), postMessage);
}
