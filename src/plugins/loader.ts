// The hook for versions of Node without `module.registerHooks`. It runs on the loader's own thread.

import type { MessagePort } from 'node:worker_threads';
import { type Loaded, open } from './load.js';

let reports: MessagePort;

export function initialize(port: MessagePort): void {
  reports = port;
}

export async function load(
  url: string,
  context: unknown,
  next: (url: string, context: unknown) => Promise<Loaded>,
): Promise<Loaded> {
  return open(url, await next(url, context), (line) => reports.postMessage(line));
}
