// The code with which a rewritten module hands its variables to the library.

import type { InstrumentedModule } from '../base/registry.js';
import { createRegistryCall, UNCOUNTED } from './channel.js';
import { DEFAULT, toLiteral } from './edits.js';
import type { Exports } from './exports.js';
import type { RewriteRequest } from './request.js';
import type { ChosenVariables } from './variables.js';

const MANY_VARIABLES = 100;
const ENTRY = '$$opened';

/** No statement can continue with `const`, so a source that was cut short stays an error. */
export function createRegistrationCode(chosen: ChosenVariables, exports: Exports, request: RewriteRequest): string {
  const { anchor, head } = exports;
  const entry = createEntryCode(chosen, exports, request.url ?? '');
  const use = (to = 'void 0'): string => createRegistryCall(`add(${entry},${to})`, request, chosen.hidesGlobal);
  if (!request.hasCoverage) return `${head}${UNCOUNTED}const ${ENTRY}=${use(anchor)};`;
  // Coverage would count that function and its branches as the file's own. It skips what `eval` makes, where
  // `import.meta` is not allowed.
  const first = anchor === 'import.meta' ? `$$anchor=${anchor},` : '';
  return `${head}${UNCOUNTED}const ${first}${ENTRY}=eval(${toLiteral(use(first ? '$$anchor' : anchor))});`;
}

/** The code of an `OpenedModule`. */
function createEntryCode(chosen: ChosenVariables, exports: Exports, url: string): string {
  const { always, privateNames, exported, imports } = chosen;
  const variables = [...always, ...privateNames];
  const positions = new Map(variables.map((name, position) => [name, position]));
  const list = (items: unknown[] = []): string | false => items.length > 0 && `[${items}]`;
  const cases = variables.map((name, position) => `case ${position}:return $$box?${name}=$$box[0]:${name};`);
  // It names the entry, so that the entry lives as long as any function of the module.
  const access = `function($$at,$$box){switch($$at){${cases.join('')}default:return ${ENTRY}}}`;
  const fields: Record<keyof InstrumentedModule, string | number | boolean | undefined> = {
    url: toLiteral(url.startsWith('data:') ? url.slice(0, 200) : url),
    // In brackets it is compiled with the module. Compiled later, each name is looked up among all the exports.
    access: variables.length > MANY_VARIABLES ? `(${access})` : access,
    names: toLiteral(` ${variables.slice(0, exported).join(' ')} `),
    count: variables.length,
    exported,
    firstCopy: chosen.hasCopies ? 0 : variables.length,
    isTest: chosen.isTest,
    isWrapper: chosen.isWrapper,
    defaultCopy: list(exports.defaultCopy?.map((name) => positions.get(name))),
    unnamed: positions.has(DEFAULT) && DEFAULT,
    exports: exports.object,
    aliases: list(
      exports.aliases.map((group) => toLiteral(group.map(({ name, isKey }) => (isKey ? name : positions.get(name))))),
    ),
    views: list(imports.views),
    imports: list(imports.copies.map(([name, owner, key]) => `[${positions.get(name)},${owner},${toLiteral(key)}]`)),
  };
  const given = Object.entries(fields).filter(([, code]) => code !== undefined && code !== false);
  return `{${given.map(([name, code]) => `${name}:${code}`)}}`;
}
