// In a browser, an anonymous default export needs a variable, which Vitest's coverage would count as a statement.
// Coverage skips one particular variable name.
// That name is too long to keep the columns of its line, so we also return a source map.

import { DEFAULT } from '../../rewrite/edits.js';

const SKIPPED = '__vite_ssr_export_default__';
const DIGITS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';

function encode(number: number): string {
  let text = '';
  for (let rest = number < 0 ? (-number << 1) | 1 : number << 1; rest > 0 || !text; rest >>= 5) {
    text += DIGITS[(rest & 31) | (rest > 31 ? 32 : 0)];
  }
  return text;
}

/** `instrumented` is the rewritten `source`. Returns `undefined` if it has no such variable. */
export function hideDefaultFromCoverage(
  source: string,
  instrumented: string,
): { code: string; map: { mappings: string } } | undefined {
  const at = instrumented.indexOf(`let ${DEFAULT}=`);
  if (at < 0 || source.includes(DEFAULT)) return undefined;
  const lines = source.split('\n');
  const before = source.slice(0, at).split('\n');
  const [shiftedLine, shiftedColumn] = [before.length - 1, (before.at(-1) as string).length + 'let '.length];
  let column = 0;
  // Each character maps to itself.
  const mappings = lines.map(({ length }, line) => {
    const segments = [`AA${encode(line && 1)}${encode(-column)}`];
    for (column = 0; column < length - 1; column++) {
      const isShifted = line === shiftedLine && column === shiftedColumn;
      segments.push(`${encode(isShifted ? 1 + SKIPPED.length - DEFAULT.length : 1)}AAC`);
    }
    return segments.join();
  });
  return { code: instrumented.replaceAll(DEFAULT, SKIPPED), map: { mappings: mappings.join(';') } };
}
