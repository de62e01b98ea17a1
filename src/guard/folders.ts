// Decides which writes are allowed without a rule.

import { loadBuiltin, nativeProcess } from '../hosts/runtime/native.js';
import type { WriteEffect } from './effect.js';

const IS_WINDOWS = nativeProcess?.platform === 'win32';

/** The folders in which test tools keep caches, snapshots and coverage. */
const TOOL_FOLDER = /\/(node_modules\/\.(cache|vite[\w-]*)|__snapshots__|\.nyc_output|\.tap)(\/|$)/;

/** Gives a path forward slashes. On Windows it also drops the `\\?\` prefix. */
export function toPortablePath(path: string): string {
  return IS_WINDOWS ? path.replace(/^\\\\\?\\(UNC(?=\\))?/, (_, unc) => (unc ? '\\' : '')).replaceAll('\\', '/') : path;
}

/** True if `path` is `folder`, or is somewhere inside it. */
export function isInside(path: string, folder: string): boolean {
  const normalize = (given: string): string =>
    `${IS_WINDOWS ? toPortablePath(given).toLowerCase() : given}/`.replace(/\/\/$/, '/');
  return normalize(path).startsWith(normalize(folder));
}

interface TempFolder {
  readonly path: string;
  /** The project and the home folder, if they are inside the temp folder. */
  readonly protectedFolders: string[];
}

/** The folders are read once, when `guard` is called. A test that points `HOME` at a temp folder may then write there. */
export class Folders {
  readonly project: string;
  private readonly givenTemp = loadBuiltin('os').tmpdir();
  private readonly givenHome = loadBuiltin('os').homedir();
  private temp: TempFolder | undefined;

  constructor(readonly resolvePath: (path: string) => string) {
    this.project = resolvePath('.');
  }

  /** Runs at the first write, since most test files never write. */
  private resolveTemp(): TempFolder {
    const path = this.resolvePath(this.givenTemp);
    const isBelowTemp = (folder: string): boolean => isInside(folder, path) && !isInside(path, folder);
    return { path, protectedFolders: [this.project, this.resolvePath(this.givenHome)].filter(isBelowTemp) };
  }

  /** Resolves the path of a rule, which may be relative to the project. */
  resolveRule(path: string): string {
    return this.resolvePath(loadBuiltin('path').resolve(this.project, path));
  }

  isAllowedByDefault({ path, isMissing }: WriteEffect): boolean {
    // Deleting a missing file elsewhere still counts, because that file may exist on another developer's machine.
    if ((isMissing && isInside(path, this.project)) || TOOL_FOLDER.test(toPortablePath(path))) return true;
    // Deleting or moving a parent of a protected folder would affect that folder too.
    const affects = (folder: string): boolean => isInside(path, folder) || isInside(folder, path);
    this.temp ??= this.resolveTemp();
    return isInside(path, this.temp.path) && !this.temp.protectedFolders.some(affects);
  }
}
