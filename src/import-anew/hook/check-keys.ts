// After a load, looks for stand-ins and packages that had no effect. The usual cause is a mistake in a key.

import { getPackageName } from '../../hosts/runners/packages.js';
import { toLiteral } from '../../rewrite/edits.js';
import { findPackageFolder, resolveCached } from './create-plan.js';
import { resolveFrom, toUrl } from './node-module.js';
import { type ImportReport, isPath, isReloaded, listBases, type Plan } from './plan.js';
import type { Reload } from './reload.js';
import { type SourceImports, scanImports } from './sources.js';

const { readFileSync } = process.getBuiltinModule('fs');
const { posix } = process.getBuiltinModule('path');

/** Returns the positions of the stand-ins that nothing has loaded. Position 0 is our own stand-in for `node:module`. */
export function listUnusedKeys({ plan, usedKeys }: Reload): number[] {
  return [...plan.keys.keys()].filter((position) => position > 0 && !usedKeys.has(position));
}

/** Throws or warns. `report` has what the `import` hooks have seen. */
export function checkKeys(reload: Reload, report: ImportReport | undefined): void {
  const { plan, request } = reload;
  const files = new Set([...(report?.files ?? []), ...[...reload.cache.modules.keys()].map(toUrl)]);
  checkPackages(reload, files);
  for (const position of report?.used ?? []) reload.usedKeys.add(position);
  if (listUnusedKeys(reload).length === 0) return;

  const { named, hasComputedSpecifier } = markNamedKeys(reload, files);
  // Suites from proxyquire give stand-ins for paths that do not exist, which the module computes and requires later.
  const allowsUnresolved = plan.shallow && hasComputedSpecifier;
  for (const position of listUnusedKeys(reload)) {
    const specifier = plan.keys[position]?.specifier as string;
    const start = `importAnew() has a stand-in for ${toLiteral(specifier)}`;
    const advice = `Keys are resolved from ${listBases(plan).join(' and ')}.${suggestFix(specifier, named, plan)}`;
    const exists = report?.resolved.includes(position) || listBases(plan).some((base) => resolveFrom(base, specifier));
    if (!exists && !allowsUnresolved) {
      throw request.createError(
        'INVALID_ARGUMENT',
        `${start}, but no such module exists, and nothing imports it. ${advice}`,
      );
    }
    request.warn('UNUSED_STAND_IN', `${start}, but no module that it loaded anew imports that. ${advice}`);
  }
}

function checkPackages({ plan, request }: Reload, files: Set<string>): void {
  for (const name of plan.packages) {
    if ([...files].some((url) => getPackageName(url) === name)) continue;
    if ([plan.caller, ...files].some((base) => findPackageFolder(name, base))) continue;
    const reason = `The option packages of importAnew() lists '${name}', which is not installed.`;
    throw request.createError('INVALID_ARGUMENT', `${reason} Check its spelling.`);
  }
}

/**
 * A module may load a stand-in later, so a key counts as used if a source names it. This also reads the files that would
 * be loaded anew later. `named` has the URLs of all the other modules that the sources name.
 */
function markNamedKeys(reload: Reload, files: Set<string>): { named: string[]; hasComputedSpecifier: boolean } {
  const named: string[] = [];
  let hasComputedSpecifier = false;
  for (const file of files) {
    const imports = getImports(file);
    hasComputedSpecifier ||= imports.hasComputedSpecifier;
    for (const specifier of imports.specifiers) {
      const url = resolveCached(specifier, file);
      const position = reload.matchKey(specifier, file, url);
      if (position !== undefined) reload.usedKeys.add(position);
      else if (url) named.push(url);
      if (position === undefined && url && isReloaded(url, reload.plan)) files.add(url);
    }
  }
  return { named, hasComputedSpecifier };
}

/** A suite loads the same module in every test, and scanning it takes longer than running it. */
const scanned = new Map<string, { source: string; imports: SourceImports }>();

function getImports(url: string): SourceImports {
  const source = tryRead(url);
  const known = scanned.get(url);
  if (known?.source === source) return known.imports;
  const imports = scanImports(source);
  scanned.set(url, { source, imports });
  return imports;
}

function tryRead(url: string): string {
  try {
    return readFileSync(new URL(url), 'utf8');
  } catch {
    return '';
  }
}

function suggestFix(specifier: string, named: string[], { caller, shallow, fakedFiles }: Plan): string {
  const getStem = (path: string): string => posix.basename(path).replace(/\.\w+$/, '');
  const likely =
    isPath(specifier) && named.find((url) => url.startsWith('file:') && getStem(url) === getStem(specifier));
  if (likely) {
    const relative = decodeURI(posix.relative(posix.dirname(new URL(caller).pathname), new URL(likely).pathname));
    return ` Did you mean '${relative.startsWith('../') ? '' : './'}${relative}'?`;
  }
  const hints = [
    isPath(specifier) ? '' : ' If a package imports it, list that package in the option packages.',
    shallow ? ' With shallow: true, only the module that you load sees the stand-ins.' : '',
    fakedFiles.some((url) => named.includes(url)) ? ' A module that has a fake in place does not see stand-ins.' : '',
  ];
  return hints.join('');
}
