// When Node imports CommonJS, the imports are copies. The load hook makes most of them follow a fake. A fake that one
// of the others would miss is refused, if the hook has seen that import.

import { append, concat, forEach, SafeMap } from '../base/collections.js';
import type { Registry, Report } from '../base/registry.js';
import type { Place } from '../core/places/place.js';
import { Property } from '../core/places/property.js';
import { builtinName, fileUrlOf, isNeverRenewed, resolveRequired } from '../hosts/index.js';
import { WholeExport } from './holders.js';
import { registry } from './opened.js';

interface Importer {
  readonly url: string;
  readonly from: string;
  readonly isTest: boolean | undefined;
  /** It takes the name through `import * as`. */
  readonly isWhole: boolean;
}

/** By name. Those that pass on every name, by `export *`, are under `EVERY`. */
const importersOf = new SafeMap<unknown, Importer[]>();
const EVERY = Symbol('*');
const importedCommonJs = new SafeMap<string, true>();
/** By importer and by what it names. */
const followed = new SafeMap<string, 'commonjs' | 'module'>();
let indexed = 0;

function note(name: unknown, importer: Importer): void {
  if (!importersOf.has(name)) importersOf.set(name, []);
  append(importersOf.get(name) as Importer[], importer);
}

function catchUp({ collect, reports }: Registry): void {
  for (collect(); indexed < reports.length; indexed++) {
    const { url, imports = [], isTest, isCommonJs, follows, findsModule } = reports[indexed] as Report;
    if (isCommonJs) importedCommonJs.set(url, true);
    if (follows) followed.set(`${url} ${follows}`, 'commonjs');
    if (findsModule) followed.set(`${url} ${findsModule}`, 'module');
    forEach(imports, ({ from, names, whole }) => {
      forEach(names, (name) => note(name[0], { url, from, isTest, isWhole: false }));
      forEach<unknown>(whole === true ? [EVERY] : (whole ?? []), (name) =>
        note(name, { url, from, isTest, isWhole: true }),
      );
    });
  }
}

/** A test that names a target may import the function only to keep the real one. Else its imports count too. */
export function refuseStaleImports(place: Place, countsTests: boolean, copies: boolean): void {
  const opened = registry();
  if (!opened || !(place instanceof Property)) return;
  catchUp(opened);
  const isWholeExport = place instanceof WholeExport;
  const name = isWholeExport ? 'default' : place.key;
  const importers = name === 'default' && !isWholeExport ? undefined : importersOf.get(name);
  if (!importers) return;
  forEach(concat(importers, (!isWholeExport && importersOf.get(EVERY)) || []), (importer) => {
    const { url, from, isTest, isWhole } = importer;
    const follows = followed.get(`${fileUrlOf(url)} ${from}`);
    if (follows === 'module') return;
    if (
      (follows && (copies || !isWholeExport)) ||
      (isTest && (isWhole || !countsTests)) ||
      !copiesFrom(importer, place)
    )
      return;
    let fix = `Use the default import there, and call ${String(name)} on that.`;
    if (isWholeExport)
      fix = follows ? 'Give the option copies.' : 'Load it with createRequire() there, and give the option copies.';
    const how = isWhole ? 'through *' : 'by name';
    throw place.refuse('NO_EFFECT', `${url} imports it from '${from}' ${how}, and Node never renews that copy. ${fix}`);
  });
}

function copiesFrom({ url, from }: Importer, place: Property): boolean {
  if (builtinName(place.holder)) return isNeverRenewed(from, place.holder);
  const found = resolveRequired(url, from);
  if (!found?.module || !importedCommonJs.has(found.url)) return false;
  return place.holder === (place instanceof WholeExport ? found.module : found.module.exports);
}
