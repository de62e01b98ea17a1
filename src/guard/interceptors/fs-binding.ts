// Classifies every function of Node's `fs` binding. A test fails if a version of Node has one that is not listed here.

export interface WritingFunction {
  readonly action: 'write' | 'create' | 'change' | 'move' | 'delete';
  /** The positions of the arguments that name the changed files. */
  readonly paths: number[];
  /** True if it changes a link itself, and not the link's target. */
  readonly changesLink?: boolean;
  /** The position of the `open` flags, if it writes only with some of them. */
  readonly flags?: number;
  /** True if the argument is a file descriptor. Changing a file's mode or times needs no write access. */
  readonly takesDescriptor?: boolean;
  /** True if the argument is a prefix, to which Node appends random characters. */
  readonly takesPrefix?: boolean;
}

const opens: WritingFunction = { action: 'write', paths: [0], flags: 1 };
const copies: WritingFunction = { action: 'write', paths: [1] };
const links: WritingFunction = { action: 'create', paths: [1], changesLink: true };
const deletes: WritingFunction = { action: 'delete', paths: [0], changesLink: true };
const changes: WritingFunction = { action: 'change', paths: [0] };
const createsTemporary: WritingFunction = { action: 'create', paths: [0], takesPrefix: true };

export const WRITING_FUNCTIONS: Record<string, WritingFunction> = {
  open: opens,
  openFileHandle: opens,
  readFileUtf8: opens,
  writeFileUtf8: { action: 'write', paths: [0], flags: 2 },
  copyFile: copies,
  // Despite its name, this creates the parent folders of the destination.
  cpSyncCheckPaths: copies,
  cpSyncCopyDir: copies,
  cpSyncOverrideFile: copies,
  link: links,
  symlink: links,
  mkdir: { action: 'create', paths: [0] },
  mkdtemp: createsTemporary,
  mkstemp: createsTemporary,
  rename: { action: 'move', paths: [0, 1], changesLink: true },
  rmdir: deletes,
  rmSync: deletes,
  unlink: deletes,
  chmod: changes,
  chown: changes,
  utimes: changes,
  lchown: { ...changes, changesLink: true },
  lutimes: { ...changes, changesLink: true },
  fchmod: { ...changes, takesDescriptor: true },
  fchown: { ...changes, takesDescriptor: true },
  futimes: { ...changes, takesDescriptor: true },
};

/** Node 26 has these classes. The constructor takes the paths, and `run()` does the work. */
export const WRITING_JOBS: Record<string, WritingFunction> = {
  ReadFileJob: opens,
  WriteFileJob: opens,
  CpDirJob: copies,
};

/** These only read, or need a descriptor that was opened for writing, which the guard has checked. */
export const HARMLESS_FUNCTIONS: string[] = `access close existsSync fdatasync FileHandle FSReqCallback fstat fsync
  ftruncate getFormatOfExtensionlessFile internalModuleReadJSON internalModuleStat legacyMainResolve lstat read readBuffers
  readdir readdirRecursive readlink realpath stat statfs StatWatcher writeBuffer writeBuffers writeString`.split(/\s+/);
