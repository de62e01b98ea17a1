// Quick checks that let most packages skip the scanner.

import type { RewriteRequest } from './request.js';

const NEAR_THE_TOP = 256 * 1024;

/**
 * True if the source sets `__esModule` near the top or on an unindented line, as compilers do. A large bundle that has
 * it only elsewhere is not worth scanning.
 */
export function isCompiled(source: string): boolean {
  for (const { index } of source.matchAll(/__esModule\s*["':=].*/g)) {
    const isIndented = /\s/.test(source.charAt(source.lastIndexOf('\n', index) + 1));
    if (index < NEAR_THE_TOP || !isIndented) return true;
  }
  return false;
}

/** Says whether the source could be an ES module, or a script, that needs instrumenting. */
export function getPossibleKinds(
  source: string,
  { format, isProject }: RewriteRequest,
): { module: boolean; script: boolean } {
  return {
    module: format !== 'commonjs' && (isProject || /\bexport[\s{*/]/.test(source)),
    script: format !== 'module' && (isProject || isCompiled(source)),
  };
}
