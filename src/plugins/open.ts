// What every plugin does with one source.

import type { Report } from '../base/registry.js';
import { excuse } from '../rewrite/registration.js';
import { type Request, rewrite } from '../rewrite/rewrite.js';

const LOADS_LIBRARY = /^(?!\s*(?:\/\/|\/?\*)).*?\b(?:from|import|require)\s*\(?\s*['"]fakethrough['"]/m;

export interface Opened {
  readonly code: string;
  readonly report: Report | undefined;
}

/** Never throws: a source that cannot be read stays as it is, and is reported. */
export function open(url: string, source: string, request: Request & { isTest?: boolean }): Opened {
  const isOwn = !/[\\/]node_modules[\\/]|^(?:data|node):/.test(url);
  const isTest = isOwn && (request.isTest || (source.includes('fakethrough') && LOADS_LIBRARY.test(source)));
  // Only Node's loader has imports that a fake cannot reach, and that the library must therefore know of.
  const wantsImports = isOwn && !request.runner;
  try {
    const { code, imports } = rewrite(source, { ...request, own: isOwn && !isTest, wantsImports });
    return { code, report: wantsImports && imports.length > 0 ? { url, imports, isTest } : undefined };
  } catch (error) {
    const report = { url: url.slice(0, 200), skipped: (error as Error).message };
    return { code: request.runner ? source + excuse(report, request) : source, report };
  }
}
