// The hook for versions of Node without a sound `module.registerHooks`. It runs on the loader's own thread.

import type { MessagePort } from 'node:worker_threads';
import { contextFor, type LoadContext } from '../hosts/node-loader.js';
import { type Loaded, openImported } from './load.js';

interface Start {
  readonly port: MessagePort;
  readonly entry: string | undefined;
}

let start: Start;

export function initialize(given: Start): void {
  start = given;
}

export async function load(
  url: string,
  context: LoadContext,
  next: (url: string, context: LoadContext) => Promise<Loaded>,
): Promise<Loaded> {
  const loaded = await next(url, contextFor(url, context, start.entry));
  return openImported(url, loaded, (report) => start.port.postMessage(report));
}
