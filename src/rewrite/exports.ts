import { findExportAliases, findGetterVariables } from './compiled.js';
import { DEFAULT, type Edit } from './edits.js';
import { isCompiled } from './kinds.js';
import type { Outline, Term } from './outline.js';
import type { RewriteRequest } from './request.js';
import { nameDefault } from './unlock.js';

/** What a source exports, in whichever form it is written. */
export interface Exports {
  readonly variables: Set<string>;
  readonly aliases: Term[][];
  readonly defaultCopy?: [copy: string, name: string] | undefined;
  /** The code for the object that holds them, if there is one. */
  readonly object: string | undefined;
  readonly anchor: string | undefined;
  readonly edits: Edit[];
  /** What the added line begins with. */
  readonly head: string;
}

export function findModuleExports(source: string, outline: Outline, request: RewriteRequest): Exports {
  const { exportsObject: object, asksForRegistry } = request;
  const locals = outline.exports.flatMap(({ local }) => local ?? []);
  const variables = new Set(locals.filter((name) => !outline.imported.has(name)));
  // A bundler has joined modules into this one, and serves their exports through getters.
  if (request.isProject && /^__export\w*\(/m.test(source))
    for (const name of findGetterVariables(source, outline)) variables.add(name);

  const copied = outline.unnamed[0]?.copyOf;
  const named = copied !== undefined && outline.variables.has(copied) ? copied : undefined;
  // In TypeScript, a name that is no variable here may be a type, which `let` cannot hold.
  const mayBeType = request.isTypeScript && copied !== undefined && named === undefined;
  // Where the exports are an object, the default export can be faked there, and coverage would count a new variable.
  const unnamed = mayBeType || object || source.includes(DEFAULT) ? [] : outline.unnamed;
  if (unnamed.length > 0) variables.add(named ?? DEFAULT).add(DEFAULT);
  const behindDefault = object && (named ?? outline.exports.find(({ name }) => name === 'default')?.local);
  const isBehind = !!behindDefault && !outline.imported.has(behindDefault);
  return {
    variables,
    aliases: isBehind
      ? [
          [
            { name: 'default', isKey: true },
            { name: behindDefault, isKey: false },
          ],
        ]
      : [],
    defaultCopy: unnamed.length > 0 && named ? [DEFAULT, named] : undefined,
    object,
    // Importers read its variables, though it may have no function that would keep it. Only a runner with realms of its
    // own ever drops it.
    anchor: object ?? (asksForRegistry ? 'import.meta' : 'true'),
    edits: unnamed.map((head) => nameDefault(source, head)),
    head: unnamed.length > 0 ? `export{${DEFAULT} as default};` : 'export{};',
  };
}

export function findScriptExports(source: string, outline: Outline, request: RewriteRequest): Exports {
  // Plain exports need no opening.
  const compiled = isCompiled(source);
  const groups = compiled ? findExportAliases(outline) : [];
  const aliases = groups.filter((group) => group.some(({ isKey }) => isKey));
  const defaultCopy = groups
    .find((group) => !aliases.includes(group))
    ?.map(({ name }) => name) as Exports['defaultCopy'];
  const object = compiled || request.runner ? 'typeof module=="object"&&module?.exports' : undefined;
  const variables = new Set(compiled ? findGetterVariables(source, outline) : []);
  return { variables, aliases, defaultCopy, object, anchor: object, edits: [], head: '' };
}
