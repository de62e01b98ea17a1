// Instruments one source for Node's loader. This may run on the main thread or on the loader's thread.

import type { SkipReport } from '../../base/registry.js';
import { getCachedEdits } from '../cache.js';
import { instrument } from '../instrument.js';
import { bypassesCompile, decodeSource, LIBRARY_FOLDER } from './node-loader.js';

export interface Loaded {
  shortCircuit?: boolean;
  format?: string | null | undefined;
  source?: string | ArrayBuffer | NodeJS.TypedArray | null | undefined;
}

/** The message that Node has imported something through a synthetic module. */
export const SYNTHETIC_IMPORT = 'copy';
export type LoaderMessage = SkipReport | typeof SYNTHETIC_IMPORT;
export type PostMessage = (message: LoaderMessage) => void;

export function instrumentForNode(
  url: string,
  source: string,
  format: string | undefined,
  postMessage: PostMessage,
): string {
  const { code, report } = instrument(
    url,
    source,
    {
      format: format?.startsWith('module') ? 'module' : format?.startsWith('commonjs') ? 'commonjs' : undefined,
      isTypeScript: /\.[cm]?tsx?($|[?#])/.test(url),
      hasCoverage: !!process.env.NODE_V8_COVERAGE,
    },
    getCachedEdits,
  );
  if (report) postMessage(report);
  return code;
}

/** Instruments the result of the load hook for an `import`. */
export function instrumentImported(url: string, loaded: Loaded, postMessage: PostMessage): Loaded {
  const { format, source } = loaded;
  const isCommonJs = !!format?.startsWith('commonjs');
  const needsScheme = format === 'builtin' && !process.getBuiltinModule('module').isBuiltin(url.slice('node:'.length));
  if (isCommonJs || format === 'json' || (needsScheme && !url.startsWith('node:test'))) postMessage(SYNTHETIC_IMPORT);
  if (
    url.startsWith(LIBRARY_FOLDER) ||
    !source ||
    !format ||
    !(isCommonJs ? bypassesCompile(url, format) : format.startsWith('module'))
  )
    return loaded;
  const text = decodeSource(source);
  const code = instrumentForNode(url, text, format, postMessage);
  return code === text ? loaded : { ...loaded, source: code };
}
