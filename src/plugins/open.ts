// What every plugin does with one source.

import type { Report } from '../base/registry.js';
import { excuse } from '../rewrite/registration.js';
import { type Request, rewrite } from '../rewrite/rewrite.js';

const LOADS_LIBRARY = /['"]fakethrough['"](?<=^(?![ \t]*(?:\/\/|\/?\*)).*\b(?:from|import|require)\s*\(?\s*.{13})/m;

export interface Opened {
  readonly code: string;
  readonly report: Report | undefined;
}

/** Never throws: a source that cannot be read stays as it is, and is reported. */
export function open(url: string, source: string, request: Request): Opened {
  const own = !/[\\/]node_modules[\\/]|^(?:data|node):/.test(url);
  const loadsLibrary = own && (request.loadsLibrary || (source.includes('fakethrough') && LOADS_LIBRARY.test(source)));
  try {
    const { code, imports, isTest } = rewrite(source, { ...request, url, own, loadsLibrary });
    return { code, report: imports.length > 0 ? { url, imports, isTest } : undefined };
  } catch (error) {
    const report = { url: url.slice(0, 200), skipped: (error as Error).message };
    return { code: request.runner ? source + excuse(report, request) : source, report };
  }
}
