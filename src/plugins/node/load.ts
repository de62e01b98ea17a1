// What the hook on Node's loader does with one source, on whichever thread it runs.

import type { Report } from '../../base/registry.js';
import { open } from '../open.js';
import { noteImports } from './live-imports.js';
import { bypassesCompile } from './node-loader.js';

export interface Loaded {
  shortCircuit?: boolean;
  format?: string | null | undefined;
  source?: string | ArrayBuffer | NodeJS.TypedArray | null | undefined;
}

/** The library has nothing to open. */
const OWN_FOLDER = new URL('.', import.meta.url).href;
const decoder = new TextDecoder();

export function openForNode(
  url: string,
  source: string,
  format: string | undefined,
  tell: (report: Report) => void,
): string {
  const { code, report } = open(url, source, {
    format: format?.startsWith('module') ? 'module' : format?.startsWith('commonjs') ? 'commonjs' : undefined,
    isTypeScript: /\.[cm]?tsx?($|[?#])/.test(url),
    isMeasured: !!process.env.NODE_V8_COVERAGE,
  });
  if (report) {
    tell(report);
    noteImports(report);
  }
  return code;
}

/** For what an `import` has loaded. */
export function openImported(url: string, loaded: Loaded, tell: (report: Report) => void): Loaded {
  const { format, source } = loaded;
  const isCommonJs = !!format?.startsWith('commonjs');
  if (isCommonJs) tell({ url, isCommonJs });
  if (
    url.startsWith(OWN_FOLDER) ||
    !source ||
    !format ||
    !(isCommonJs ? bypassesCompile(url, format) : format.startsWith('module'))
  )
    return loaded;
  const text = typeof source === 'string' ? source : decoder.decode(source);
  const code = openForNode(url, text, format, tell);
  return code === text ? loaded : { ...loaded, source: code };
}
