import { withTemporaryValue } from '../base/descriptor.js';
import { get } from '../base/primordials.js';

/** As Node would run it. Where Node cannot strip types, it stays as it is. */
export function stripTypes(source: string): string {
  const { stripTypeScriptTypes } = process.getBuiltinModule('module') as {
    stripTypeScriptTypes?(source: string, options: object): string;
  };
  const options = { mode: get(process.features, 'typescript') || 'strip' };
  // Node calls that function experimental, though it does the same to a file without a word.
  return withTemporaryValue(
    process,
    'emitWarning',
    () => {},
    () => stripTypeScriptTypes?.(source, options) ?? source,
  );
}
