// The hook for versions of Node without a sound `module.registerHooks`. It runs on the loader's own thread.

import type { MessagePort } from 'node:worker_threads';
import { type Loaded, openImported, type Tell } from './load.js';
import { contextFor, type LoadContext } from './node-loader.js';

interface Start {
  readonly port: MessagePort;
  readonly entry: string | undefined;
}

let start: Start;

export function initialize(given: Start): void {
  start = given;
}

const tell: Tell = (news) => start.port.postMessage(news);
type Next<Result> = (url: string, context: LoadContext) => Promise<Result>;

export async function load(url: string, context: LoadContext, next: Next<Loaded>): Promise<Loaded> {
  return openImported(url, await next(url, contextFor(url, context, start.entry)), tell);
}
