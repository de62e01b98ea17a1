import { withTemporaryValue } from '../base/descriptor.js';
import { get } from '../base/primordials.js';

/** Strips types as Node would. On a Node that cannot do so, the source is returned unchanged. */
export function stripTypes(source: string): string {
  const { stripTypeScriptTypes } = process.getBuiltinModule('module') as {
    stripTypeScriptTypes?(source: string, options: object): string;
  };
  const options = { mode: get(process.features, 'typescript') || 'strip' };
  // This function prints an experimental warning, although Node strips the types of a file without one.
  return withTemporaryValue(
    process,
    'emitWarning',
    () => {},
    () => stripTypeScriptTypes?.(source, options) ?? source,
  );
}
