// A quick look at a source, which spares most packages the scanner.

import type { RewriteRequest } from './request.js';

const NEAR_THE_TOP = 256 * 1024;

/**
 * A compiler marks its output near the top, or unindented.
 * A large bundle that has the mark elsewhere need not be read.
 */
export function isCompiled(source: string): boolean {
  for (const { index } of source.matchAll(/__esModule\s*["':=].*/g)) {
    const isIndented = /\s/.test(source.charAt(source.lastIndexOf('\n', index) + 1));
    if (index < NEAR_THE_TOP || !isIndented) return true;
  }
  return false;
}

/** What a source may be that has something to open. Neither, if it need not even be read. */
export function getPossibleKinds(
  source: string,
  { format, isProject }: RewriteRequest,
): { module: boolean; script: boolean } {
  return {
    module: format !== 'commonjs' && (isProject || /\bexport[\s{*/]/.test(source)),
    script: format !== 'module' && (isProject || isCompiled(source)),
  };
}
