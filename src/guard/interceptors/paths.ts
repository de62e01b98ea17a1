// Finds the file that a path really refers to. It asks the system, because a test may have faked `process.cwd`.

const { lstatSync, readlinkSync, realpathSync } = process.getBuiltinModule('fs');
const { basename, dirname, isAbsolute, join, sep } = process.getBuiltinModule('path');
const { fileURLToPath } = process.getBuiltinModule('url');
const realpath = realpathSync.native;

/** The limit of Linux, after which the call fails anyway. */
const MAX_LINKS = 40;

/** Converts a path argument of `fs` to a string. Returns `undefined` for a file descriptor or an invalid argument. */
export function toPathString(path: unknown): string | undefined {
  if (typeof path === 'string') return path;
  if (ArrayBuffer.isView(path)) return Buffer.from(path as Uint8Array).toString();
  return attempt(() => fileURLToPath(path as URL));
}

export function exists(path: string): boolean {
  return !!attempt(() => lstatSync(path, { throwIfNoEntry: false }));
}

/** With `followsLink`, a link at the end of the path is resolved too, even if its target does not exist. */
export function resolvePath(path: string, followsLink = true, linkCount = 0): string {
  const stats = attempt(() => lstatSync(path, { throwIfNoEntry: false }));
  const folder = dirname(path);
  if (stats?.isSymbolicLink()) {
    if (followsLink && linkCount < MAX_LINKS) {
      const target = readlinkSync(path);
      // Not `join`, which would drop a `..` before the links in front of it are resolved.
      return resolvePath(isAbsolute(target) ? target : folder + sep + target, true, linkCount + 1);
    }
  } else if (stats) return attempt(() => realpath(path)) ?? path;
  return folder === path ? path : join(resolvePath(folder, true, linkCount), basename(path));
}

/** Only Linux can tell which file a descriptor refers to. */
export function findPathOfDescriptor(descriptor: number): string | undefined {
  const path = attempt(() => readlinkSync(`/proc/self/fd/${descriptor}`));
  return path?.startsWith('/') ? path : undefined;
}

function attempt<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
