// The hook for versions of Node without a sound `module.registerHooks`. It runs on the loader's own thread.

import type { MessagePort } from 'node:worker_threads';
import type { Report } from '../../base/registry.js';
import { type Resolved, resolvedFrom, sourceBetween, withLiveImports } from './live-imports.js';
import { type Loaded, openImported } from './load.js';
import { contextFor, type LoadContext } from './node-loader.js';

interface Start {
  readonly port: MessagePort;
  readonly entry: string | undefined;
}

let start: Start;

export function initialize(given: Start): void {
  start = given;
}

const tell = (report: Report): void => start.port.postMessage(report);
type Next<Result> = (url: string, context: LoadContext) => Promise<Result>;

export async function resolve(from: string, context: LoadContext, next: Next<Resolved>): Promise<Resolved> {
  return resolvedFrom(context.parentURL) ?? withLiveImports(from, context.parentURL, await next(from, context), tell);
}

export async function load(url: string, context: LoadContext, next: Next<Loaded>): Promise<Loaded> {
  const source = sourceBetween(url);
  if (source) return { format: 'module', source, shortCircuit: true };
  return openImported(url, await next(url, contextFor(url, context, start.entry)), tell);
}
