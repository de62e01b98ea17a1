// Instruments one source. Every plugin uses this.

import type { SkipReport } from '../base/registry.js';
import { createSkipReportCode } from '../rewrite/channel.js';
import { applyEdits, type Edit } from '../rewrite/edits.js';
import type { RewriteRequest } from '../rewrite/request.js';
import { isProjectFile } from './project-files.js';

const LOADS_LIBRARY = /['"]fakethrough['"](?<=^(?![ \t]*(?:\/\/|\/?\*)).*\b(?:from|import|require)\s*\(?\s*.{13})/m;

export type FindEdits = (source: string, request: RewriteRequest) => Edit[];

export interface Instrumented {
  readonly code: string;
  readonly report: SkipReport | undefined;
}

/** Never throws. A source that cannot be parsed is returned unchanged, with a report. */
export function instrument(url: string, source: string, request: RewriteRequest, findEdits: FindEdits): Instrumented {
  const isProject = isProjectFile(url);
  const loadsLibrary =
    isProject && (request.loadsLibrary || (source.includes('fakethrough') && LOADS_LIBRARY.test(source)));
  try {
    return {
      code: applyEdits(source, findEdits(source, { ...request, url, isProject, loadsLibrary })),
      report: undefined,
    };
  } catch (error) {
    const report = { url: url.slice(0, 200), skipped: (error as Error).message };
    return { code: request.runner ? source + createSkipReportCode(report, request) : source, report };
  }
}
