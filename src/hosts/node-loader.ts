// What the hook does with one loaded source, on whichever thread it runs.

import { rewriteCompiled, rewriteModule } from '../rewrite/rewrite.js';

export interface Loaded {
  format?: string | null | undefined;
  source?: string | ArrayBuffer | NodeJS.TypedArray | null | undefined;
}

const decoder = new TextDecoder();

/** Never throws: a source that cannot be read is reported, and loads as it is. */
export function open(url: string, loaded: Loaded, report: (line: string) => void): Loaded {
  const { format, source } = loaded;
  const isModule = format === 'module' || format === 'module-typescript';
  if (!source || (!isModule && format !== 'commonjs')) return loaded;
  try {
    const text = typeof source === 'string' ? source : decoder.decode(source);
    const opened = isModule ? rewriteModule(text, /\.[cm]?tsx?($|[?#])/.test(url)) : rewriteCompiled(text);
    return opened === text ? loaded : { ...loaded, source: opened };
  } catch (error) {
    report(`${url.slice(0, 200)}: ${(error as Error).message}`);
    return loaded;
  }
}
