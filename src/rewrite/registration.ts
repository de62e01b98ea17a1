// Generates the line with which an instrumented module registers its bindings.

import type { InstrumentedModule } from '../base/registry.js';
import { createRegistryCall, UNCOUNTED } from './channel.js';
import { DEFAULT, toLiteral } from './edits.js';
import type { Exports } from './exports.js';
import type { RewriteRequest } from './request.js';
import type { ChosenVariables } from './variables.js';

const MANY_VARIABLES = 100;
const ENTRY = '$$opened';

/**
 * The line starts with `const` or `export`, which cannot continue a statement. A truncated source thus stays an error.
 */
export function createRegistrationCode(chosen: ChosenVariables, exports: Exports, request: RewriteRequest): string {
  const { anchor, head } = exports;
  const entry = createEntryCode(chosen, exports, request.url ?? '');
  const use = (to = 'void 0'): string => createRegistryCall(`add(${entry},${to})`, request, chosen.hidesGlobal);
  if (!request.hasCoverage) return `${head}${UNCOUNTED}const ${ENTRY}=${use(anchor)};`;
  // Coverage would count the access function as part of the file, but it skips code from `eval`. `import.meta` is not
  // allowed there, so it is passed in through a variable.
  const first = anchor === 'import.meta' ? `$$anchor=${anchor},` : '';
  return `${head}${UNCOUNTED}const ${first}${ENTRY}=eval(${toLiteral(use(first ? '$$anchor' : anchor))});`;
}

/** Generates the object literal of an `InstrumentedModule`. */
function createEntryCode(chosen: ChosenVariables, exports: Exports, url: string): string {
  const { always, privateNames, exported, imports } = chosen;
  const variables = [...always, ...privateNames];
  const positions = new Map(variables.map((name, position) => [name, position]));
  const list = (items: unknown[] = []): string | false => items.length > 0 && `[${items}]`;
  const cases = variables.map((name, position) => `case ${position}:return $$box?${name}=$$box[0]:${name};`);
  // The registry holds a module's entry weakly. Naming the entry in this function puts it into the module's closure,
  // which keeps it alive for as long as any function of the module lives.
  const access = `function($$at,$$box){switch($$at){${cases.join('')}default:return ${ENTRY}}}`;
  const fields: Record<keyof InstrumentedModule, string | number | boolean | undefined> = {
    url: toLiteral(url.startsWith('data:') ? url.slice(0, 200) : url),
    // Parentheses make V8 compile the function with the module.
    // Compiled lazily, each name is searched among all exports.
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
