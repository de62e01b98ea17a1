// What every plugin does with one source.

import type { SkipReport } from '../base/registry.js';
import { excuse } from '../rewrite/channel.js';
import { type Edit, edit } from '../rewrite/edits.js';
import type { Rewriting } from '../rewrite/request.js';
import { isOwn } from './project-files.js';

const LOADS_LIBRARY = /['"]fakethrough['"](?<=^(?![ \t]*(?:\/\/|\/?\*)).*\b(?:from|import|require)\s*\(?\s*.{13})/m;

export type FindEdits = (source: string, request: Rewriting) => Edit[];

export interface Opened {
  readonly code: string;
  readonly report: SkipReport | undefined;
}

/** Never throws: a source that cannot be read stays as it is, and is reported. */
export function open(url: string, source: string, request: Rewriting, findEdits: FindEdits): Opened {
  const own = isOwn(url);
  const loadsLibrary = own && (request.loadsLibrary || (source.includes('fakethrough') && LOADS_LIBRARY.test(source)));
  try {
    return { code: edit(source, findEdits(source, { ...request, url, own, loadsLibrary })), report: undefined };
  } catch (error) {
    const report = { url: url.slice(0, 200), skipped: (error as Error).message };
    return { code: request.runner ? source + excuse(report, request) : source, report };
  }
}
