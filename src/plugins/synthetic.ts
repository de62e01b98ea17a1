// A loader wraps anything that is not an ES module in a synthetic module, whose exports are copies that we can set.

import type { InstrumentedModule, LiveImport } from '../base/registry.js';

export interface Synthetic {
  readonly url: string;
  readonly namespace: Record<string, unknown>;
  setExport(name: string, value: unknown): void;
}

/**
 * `getSource` returns the property that an export was copied from. An export without one is treated as a plain binding.
 */
export function describeSyntheticModule(
  module: Synthetic,
  getSource: (name: string) => [owner: unknown, key: string] | undefined,
): InstrumentedModule {
  const { url, namespace } = module;
  const sources = Object.keys(namespace).map((name) => ({ name, source: getSource(name) }));
  const independent = sources.flatMap(({ name, source }) => (source ? [] : name));
  const names = [...independent];
  const imports = sources.flatMap(({ name, source }): LiveImport[] =>
    source ? [[names.push(name) - 1, ...source]] : [],
  );
  return {
    url,
    access: (position, box) =>
      box ? module.setExport(names[position] as string, box[0]) : namespace[names[position] as string],
    names: ` ${independent.join(' ')} `,
    count: names.length,
    exported: independent.length,
    firstCopy: names.length,
    imports,
  };
}
