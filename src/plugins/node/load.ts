// What the hook on Node's loader does with one source, on whichever thread it runs.

import type { SkipReport } from '../../base/registry.js';
import { cachedEdits } from '../cache.js';
import { open } from '../instrument.js';
import { bypassesCompile, OWN_FOLDER, textOf } from './node-loader.js';

export interface Loaded {
  shortCircuit?: boolean;
  format?: string | null | undefined;
  source?: string | ArrayBuffer | NodeJS.TypedArray | null | undefined;
}

/** Node has imported something that it serves through copies. */
export const SERVED_AS_COPY = 'copy';
export type News = SkipReport | typeof SERVED_AS_COPY;
export type Tell = (news: News) => void;

export function openForNode(url: string, source: string, format: string | undefined, tell: Tell): string {
  const { code, report } = open(
    url,
    source,
    {
      format: format?.startsWith('module') ? 'module' : format?.startsWith('commonjs') ? 'commonjs' : undefined,
      isTypeScript: /\.[cm]?tsx?($|[?#])/.test(url),
      isMeasured: !!process.env.NODE_V8_COVERAGE,
    },
    cachedEdits,
  );
  if (report) tell(report);
  return code;
}

/** For what an `import` has loaded. */
export function openImported(url: string, loaded: Loaded, tell: Tell): Loaded {
  const { format, source } = loaded;
  const isCommonJs = !!format?.startsWith('commonjs');
  const needsScheme = format === 'builtin' && !process.getBuiltinModule('module').isBuiltin(url.slice('node:'.length));
  if (isCommonJs || format === 'json' || (needsScheme && !url.startsWith('node:test'))) tell(SERVED_AS_COPY);
  if (
    url.startsWith(OWN_FOLDER) ||
    !source ||
    !format ||
    !(isCommonJs ? bypassesCompile(url, format) : format.startsWith('module'))
  )
    return loaded;
  const text = textOf(source);
  const code = openForNode(url, text, format, tell);
  return code === text ? loaded : { ...loaded, source: code };
}
