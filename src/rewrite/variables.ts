// Chooses the variables of a source that get instrumented.

import { type CompiledImports, copiesImport, createBundledCodeTest, findCompiledImports } from './compiled.js';
import { DEFAULT } from './edits.js';
import type { Exports } from './exports.js';
import type { Outline } from './outline.js';
import type { RewriteRequest } from './request.js';

export interface ChosenVariables {
  /** The variables that are instrumented even if the source assigns to them. The exported ones come first. */
  readonly always: string[];
  readonly exported: number;
  /** The private variables that may hold a captured reference to a function. */
  readonly privateNames: string[];
  /** True if the option `copies` may change this module's variables. */
  readonly hasCopies: boolean;
  readonly imports: CompiledImports;
  readonly isTest: boolean;
  readonly isWrapper: boolean;
  /** True if the source declares its own `globalThis`. */
  readonly hidesGlobal: boolean;
}

/** Returns `undefined` if the source has nothing to instrument. */
export function chooseVariables(
  source: string,
  outline: Outline,
  exports: Exports,
  request: RewriteRequest,
): ChosenVariables | undefined {
  const { url = '', isProject = false } = request;
  const isTest = isProject && (!!request.loadsLibrary || outline.declaresTests);
  const aliased = exports.aliases.flat().flatMap(({ name, isKey }) => (isKey ? [] : name));
  const exported = new Set([...exports.variables, ...aliased, ...(exports.defaultCopy ?? [])]);
  const imports = isProject ? findCompiledImports(source, outline) : { views: [], copies: [] };
  if (/\.json($|\?)/.test(url)) imports.copies.push(...findJsonCopies(outline, exports));
  const always = new Set([...exported, ...imports.copies.map(([name]) => name)]);

  const isBundled = isTest ? createBundledCodeTest(source, url) : undefined;
  const hasCopies = isProject && (!isTest || !!isBundled);
  const privateNames = [...(hasCopies ? outline.variables : [])].flatMap(([name, { isLiteral, start }]) =>
    isLiteral || always.has(name) || isBundled?.(start) === false ? [] : name,
  );
  // Jest may load a module without listing it in `require.cache`.
  // The registry is then our only way to find its exports.
  const isUnlisted = isProject && !isTest && !!request.asksForRegistry && !outline.isModule;
  if (always.size + privateNames.length + imports.views.length === 0 && !isUnlisted) return undefined;
  return {
    always: [...always],
    exported: exported.size,
    privateNames,
    hasCopies,
    imports,
    isTest,
    isWrapper: !isProject && copiesImport(source, outline),
    hidesGlobal: outline.variables.has('globalThis'),
  };
}

/** A compiler turns each key of a JSON file into a named export, which must follow changes to the default export. */
function findJsonCopies(outline: Outline, { object, variables }: Exports): CompiledImports['copies'] {
  const whole = variables.has(DEFAULT) ? DEFAULT : outline.exports.find(({ name }) => name === 'default')?.local;
  const owner = object ? `${object}.default` : whole;
  if (!owner) return [];
  return outline.exports.flatMap(({ name, local }) => (local && name !== 'default' ? [[local, owner, name]] : []));
}
