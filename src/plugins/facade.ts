// A facade is a generated ES module that exports the properties of an object. Its exports follow fakes on that object.

import type { InstrumentedModule, LiveImport, Registry } from '../base/registry.js';
import { toLiteral } from '../rewrite/edits.js';

type Access = InstrumentedModule['access'];

/**
 * Generates a module that exports `names`, with a function that can assign to those exports.
 * `use` gets the source of that function, and returns the statement that passes it to `fillFacade`.
 */
export function createFacadeSource(names: string[], use: (access: string) => string): string {
  const declared = names.map((name, at) => `let $${at}; export { $${at} as ${toLiteral(name)} };`);
  const cases = names.map((_, at) => `case ${at}: return box ? ($${at} = box[0]) : $${at};`);
  return `${declared.join('\n')}\n${use(`(at, box) => { switch (at) { ${cases.join(' ')} } }`)};`;
}

/** Sets the facade's exports. A name that `owner` lacks, such as `default`, exports `owner` itself. */
export function fillFacade(registry: Registry, url: string, owner: object, names: string[], access: Access): void {
  const imports: LiveImport[] = [];
  for (const [at, name] of names.entries()) {
    access(at, [name in owner ? Reflect.get(owner, name) : owner]);
    if (name in owner) imports.push([at, owner, name]);
  }
  registry.add({ url, access, names: ' ', count: names.length, exported: 0, firstCopy: names.length, imports }, true);
}
