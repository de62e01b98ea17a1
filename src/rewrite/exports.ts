import { findExportAliases, findGetterVariables } from './compiled.js';
import { DEFAULT, type Edit } from './edits.js';
import { isCompiled } from './kinds.js';
import type { Outline, Term } from './outline.js';
import type { RewriteRequest } from './request.js';
import { nameDefault } from './unlock.js';

/** The exports of a source, whether it is an ES module or compiled CommonJS. */
export interface Exports {
  readonly variables: Set<string>;
  readonly aliases: Term[][];
  readonly defaultCopy?: [copy: string, name: string] | undefined;
  /** The code that evaluates to the exports object, if there is one. */
  readonly object: string | undefined;
  /** The code for the object that keeps the module's entry in the registry alive. See `Registry.add`. */
  readonly anchor: string | undefined;
  readonly edits: Edit[];
  /** The code at the start of the appended line. */
  readonly head: string;
}

export function findModuleExports(source: string, outline: Outline, request: RewriteRequest): Exports {
  const { exportsObject: object, asksForRegistry } = request;
  const locals = outline.exports.flatMap(({ local }) => local ?? []);
  const variables = new Set(locals.filter((name) => !outline.imported.has(name)));
  // A bundler has merged other modules into this one, and exposes their exports through getters.
  if (request.isProject && /^__export\w*\(/m.test(source))
    for (const name of findGetterVariables(source, outline)) variables.add(name);

  const defaultName = outline.unnamed[0]?.copyOf;
  const defaultLocal = defaultName !== undefined && outline.variables.has(defaultName) ? defaultName : undefined;
  // In TypeScript, a name that is not a local variable may be a type, which `let` cannot hold.
  const mayBeType = request.isTypeScript && defaultName !== undefined && defaultLocal === undefined;
  // If the exports are an object, the default export can be faked there. A new variable would only add to the coverage.
  const unnamed = mayBeType || object || source.includes(DEFAULT) ? [] : outline.unnamed;
  if (unnamed.length > 0) variables.add(defaultLocal ?? DEFAULT).add(DEFAULT);
  const defaultVariable = object && (defaultLocal ?? outline.exports.find(({ name }) => name === 'default')?.local);
  const isDefaultAliased = !!defaultVariable && !outline.imported.has(defaultVariable);
  return {
    variables,
    aliases: isDefaultAliased
      ? [
          [
            { name: 'default', isKey: true },
            { name: defaultVariable, isKey: false },
          ],
        ]
      : [],
    defaultCopy: unnamed.length > 0 && defaultLocal ? [DEFAULT, defaultLocal] : undefined,
    object,
    // The entry must stay alive while importers read the bindings, even if the module has no function that refers to
    // it. Only a runner with its own realms ever drops an ES module.
    anchor: object ?? (asksForRegistry ? 'import.meta' : 'true'),
    edits: unnamed.map((head) => nameDefault(source, head)),
    head: unnamed.length > 0 ? `export{${DEFAULT} as default};` : 'export{};',
  };
}

export function findScriptExports(source: string, outline: Outline, request: RewriteRequest): Exports {
  // Handwritten CommonJS exports are plain properties, and need no instrumenting.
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
