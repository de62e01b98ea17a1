// When Node imports CommonJS, the named imports are copies that nothing can change. A fake that such an
// import would miss is refused, if the load hook has seen the import.

import { append, each, SafeMap } from '../base/collections.js';
import type { Registry, Report } from '../base/registry.js';
import { builtinName, isNeverRenewed, resolveRequired } from '../hosts/index.js';
import { registry } from './binding.js';
import { WholeExport } from './holders.js';
import type { Place } from './place.js';
import { Property } from './property.js';

interface Importer {
  readonly url: string;
  readonly from: string;
  readonly isTest: boolean | undefined;
}

const importersOf = new SafeMap<unknown, Importer[]>();
const importedCommonJs = new SafeMap<string, true>();
let indexed = 0;

function catchUp({ collect, reports }: Registry): void {
  for (collect(); indexed < reports.length; indexed++) {
    const { url, imports = [], isTest, isCommonJs } = reports[indexed] as Report;
    if (isCommonJs) importedCommonJs.set(url, true);
    for (const { from, names } of each(imports)) {
      for (const name of each(names)) {
        if (!importersOf.has(name)) importersOf.set(name, []);
        append(importersOf.get(name) as Importer[], { url, from, isTest });
      }
    }
  }
}

/** A test that names a target may import the function only to keep the real one. Else its imports count too. */
export function refuseStaleImports(place: Place, countsTests: boolean): void {
  const opened = registry();
  if (!opened || !(place instanceof Property)) return;
  catchUp(opened);
  const name = place instanceof WholeExport ? 'default' : place.key;
  if (name === 'default' && !(place instanceof WholeExport)) return;
  for (const importer of each(importersOf.get(name) ?? [])) {
    if ((importer.isTest && !countsTests) || !copiesFrom(importer, place)) continue;
    const fix =
      place instanceof WholeExport
        ? 'Load it with createRequire() there, and give the option copies.'
        : `Use the default import there, and call ${String(name)} on that.`;
    const reason = `${importer.url} imports it from '${importer.from}' by name, and Node never renews that copy.`;
    throw place.refuse('NO_EFFECT', `${reason} ${fix}`);
  }
}

function copiesFrom({ url, from }: Importer, place: Property): boolean {
  if (builtinName(place.holder)) return isNeverRenewed(from, place.holder);
  const found = resolveRequired(url, from);
  if (!found?.module || !importedCommonJs.has(found.url)) return false;
  return place.holder === (place instanceof WholeExport ? found.module : found.module.exports);
}
