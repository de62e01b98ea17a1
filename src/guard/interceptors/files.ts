// Intercepts writes in Node's `fs` binding. Every public function calls that, so a captured reference is caught too.

import type { WriteEffect } from '../effect.js';
import { WRITING_FUNCTIONS, WRITING_JOBS, type WritingFunction } from './fs-binding.js';
import {
  getBinding,
  getErrorNumber,
  type Internal,
  nextTick,
  noteCaller,
  noteUncheckedWrite,
  PROCEED,
  patch,
  patchPublic,
  shouldBlock,
} from './patch.js';
import { exists, findPathOfDescriptor, resolvePath, toPathString } from './paths.js';

const fs = process.getBuiltinModule('fs');
const { O_WRONLY, O_RDWR, O_CREAT, O_TRUNC, O_APPEND } = fs.constants;
const WRITE_FLAGS = O_WRONLY | O_RDWR | O_CREAT | O_TRUNC | O_APPEND;
const DEVICES = /^(\/dev\/(null|stdout|stderr|tty)|(.*\\)?nul|\\\\\.\\con(out\$)?)$/i;
const IS_WINDOWS = process.platform === 'win32';

export function interceptFiles(): void {
  const binding = getBinding('fs');
  for (const [name, writer] of Object.entries(WRITING_FUNCTIONS)) {
    patch(binding, name, {
      before(args) {
        if (!isBlocked(writer, args)) return PROCEED;
        const error = createError(name, args[writer.paths[0] as number]);
        // The last argument tells the callback, promise and synchronous forms apart.
        const request = args[args.length - 1];
        if (request instanceof binding.FSReqCallback) return nextTick(() => request.oncomplete(error));
        if (request === binding.kUsePromises) return Promise.reject(error);
        throw error;
      },
    });
  }
  if (binding.WriteFileJob) interceptJobs(binding);
  noteDelayedCallers();
  process.getBuiltinModule('module').syncBuiltinESMExports();
}

function isBlocked(writer: WritingFunction, args: unknown[]): boolean {
  if (writer.flags !== undefined && !opensForWriting(args[writer.flags])) return false;
  return shouldBlock(() => findWrites(writer, args));
}

function opensForWriting(flags: unknown): boolean {
  return typeof flags === 'string'
    ? flags !== 'r' && flags !== 'rs' && flags !== 'sr'
    : !!((flags as number) & WRITE_FLAGS);
}

function findWrites(writer: WritingFunction, args: unknown[]): WriteEffect[] {
  const { action, changesLink, takesDescriptor, takesPrefix } = writer;
  return writer.paths.flatMap((position) => {
    const given = takesDescriptor ? findPathOfDescriptor(args[position] as number) : toPathString(args[position]);
    if (!given || (DEVICES.test(given) && action === 'write' && (IS_WINDOWS || given.startsWith('/dev/')))) return [];
    const path = resolvePath(takesPrefix ? `${given}XXXXXX` : given, !changesLink);
    // `mkdir` of an existing folder changes nothing.
    if (action === 'create' && exists(path)) return [];
    return { kind: 'write', action, path, isMissing: action === 'delete' && !exists(path) };
  });
}

function createError(name: string, given: unknown): Error {
  const syscall = /^(open|readFile|writeFile|ReadFile|WriteFile)/.test(name) ? 'open' : name;
  const path = toPathString(given);
  const message = `EACCES: permission denied by fakethrough's guard, ${syscall} '${path ?? given}'`;
  return Object.assign(new Error(message), { errno: getErrorNumber('EACCES'), code: 'EACCES', syscall, path });
}

/**
 * A job does not show its path, so we note the arguments on their way to `run()`. `fs.writeFile` and `fs.readFile` have
 * private references to the job classes, so for those two the arguments come from the public function.
 */
function interceptJobs(binding: Internal): void {
  let next: { name: string; args: unknown[] } | undefined;
  const noteJob = (name: string, args: unknown[]): typeof PROCEED => {
    next = { name, args };
    return PROCEED;
  };
  const forgetJob = (): void => {
    next = undefined;
  };
  patchPublic(fs, 'writeFile', {
    before: (args) => noteJob('WriteFileJob', [args[0], args[2]?.flag || 'w']),
    after: forgetJob,
  });
  patchPublic(fs, 'readFile', {
    before: (args) => noteJob('ReadFileJob', [args[0], args[1]?.flag ?? 'r']),
    after: forgetJob,
  });
  for (const [name, writer] of Object.entries(WRITING_JOBS)) {
    patch(binding[name]?.prototype, 'run', {
      before(_, job) {
        const args = next?.name === name ? next.args : undefined;
        forgetJob();
        // Blocking an unknown path would also break the writes that are allowed.
        if (!args && name === 'WriteFileJob') noteUncheckedWrite();
        if (!args || !isBlocked(writer, args)) return PROCEED;
        return nextTick(() => job.ondone(createError(name, args[writer.paths[0] as number])));
      },
    });
    patchPublic(binding, name, { before: (args) => noteJob(name, args) });
  }
}

/** These functions reach the binding from a callback, when their caller is no longer on the stack. */
function noteDelayedCallers(): void {
  const delayed = { rm: 0, rmdir: 0, cp: 1, symlink: 1, createWriteStream: 0 };
  for (const [name, position] of Object.entries(delayed)) {
    const writer: WritingFunction = { action: 'write', paths: [position], changesLink: true };
    const before = (args: unknown[]): typeof PROCEED => {
      noteCaller(name, () => findWrites(writer, args));
      return PROCEED;
    };
    patchPublic(fs, name, { before });
    patchPublic(fs.promises, name, { before });
  }
}
