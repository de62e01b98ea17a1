// A loader serves what is no ES module through a synthetic one, whose exports are copies that can be set.

import type { InstrumentedModule, LiveImport } from '../base/registry.js';

export interface Synthetic {
  readonly url: string;
  readonly namespace: Record<string, unknown>;
  setExport(name: string, value: unknown): void;
}

/** `sourceOf` says which property an export is a copy of. One that has none is a variable like any other. */
export function asOpened(
  module: Synthetic,
  sourceOf: (name: string) => [holder: unknown, key: string] | undefined,
): InstrumentedModule {
  const { url, namespace } = module;
  const sources = Object.keys(namespace).map((name) => ({ name, source: sourceOf(name) }));
  const own = sources.flatMap(({ name, source }) => (source ? [] : name));
  const names = [...own];
  const imports = sources.flatMap(({ name, source }): LiveImport[] =>
    source ? [[names.push(name) - 1, ...source]] : [],
  );
  return {
    url,
    access: (position, box) =>
      box ? module.setExport(names[position] as string, box[0]) : namespace[names[position] as string],
    names: ` ${own.join(' ')} `,
    count: names.length,
    exported: own.length,
    firstCopy: names.length,
    imports,
  };
}
