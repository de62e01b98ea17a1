// Finds the line at which the user's code called the library. Errors start their stack there, because the library's own
// frames would otherwise push that line past the stack trace limit.

import { withFakesBypassed } from './bypass.js';
import { withTemporaryValue } from './descriptor.js';
import { isArray, regexpExec, SafeError } from './primordials.js';

const { captureStackTrace } = SafeError;

/** A captured stack. V8 formats it only when it is read. */
export type CallSite = Error;

/** More frames than the library ever has on the stack above its caller. */
const MAX_LIBRARY_FRAMES = 30;

export function captureCallSite(): CallSite {
  const limit = (SafeError.stackTraceLimit || 0) + MAX_LIBRARY_FRAMES;
  return withTemporaryValue(SafeError, 'stackTraceLimit', limit, () => new SafeError());
}

/** A call site of V8, with a method that the types of Node lack. */
export type Frame = NodeJS.CallSite & { isAsync(): boolean };

/**
 * The current stack as V8 has it. Unlike a printed stack, it is not changed by source maps or `stackTraceLimit`.
 * With `callee`, it starts at the caller of that function.
 */
export function getRawStack(limit = 100, callee?: (...args: never[]) => unknown): Frame[] {
  const readStack = (): unknown => {
    if (!callee) return new SafeError().stack;
    const holder: { stack?: unknown } = {};
    captureStackTrace(holder, callee);
    return holder.stack;
  };
  const capture = (): unknown => withTemporaryValue(SafeError, 'stackTraceLimit', limit, readStack);
  const sites = withTemporaryValue(SafeError, 'prepareStackTrace', (_: Error, found: Frame[]) => found, capture);
  return isArray(sites) ? sites : [];
}

/** Returns the frames of an error's stack, without the lines of its message. */
export function getStackFrames(error: object): string[] {
  const { stack, message } = error as Partial<Error>;
  if (typeof stack !== 'string') return [];
  // Only V8 starts a stack with the message. Other engines write each frame as `name@file:line:column`.
  if (!/^ +at /m.test(stack)) return stack.match(/^.*@.*:\d+:\d+$/gm) ?? [];
  const start = typeof message === 'string' && stack.includes(message) ? stack.indexOf(message) + message.length : 0;
  return stack.slice(start).match(/^ +at .*/gm) ?? [];
}

/** False for a frame of the engine's own functions, such as `Array.map`. */
export function hasFile(frame: string): boolean {
  return !regexpExec(/[ (](<anonymous>|native|unknown|index \d+)(:\d+:\d+)?\)?$/, frame);
}

/**
 * Returns the path of the library as it appears in stacks. A development server renames the file. If a bundler has
 * merged the library with its caller, their frames cannot be told apart and this returns `undefined`.
 */
function findLibraryFile(frames: string[]): string | undefined {
  const bundle = /[^\s(@]*([\\/]dist[\\/](index|guard)\.[cm]js|\/deps\w*\/fakethrough\.js)/;
  // With source maps, the frames name the files in `src`.
  const sourceFolder = /[^\s(@]*[\\/]src[\\/](?=base[\\/]call-site\.ts)/;
  return (bundle.exec(frames[0] ?? '') ?? sourceFolder.exec(frames[0] ?? ''))?.[0];
}

/** Returns the current stack, without the frames of the library and of the engine. */
export function getFramesOutsideLibrary(): string[] {
  const frames = getStackFrames(captureCallSite());
  const libraryFile = findLibraryFile(frames);
  return frames.filter((frame) => hasFile(frame) && !(libraryFile && frame.includes(libraryFile)));
}

/** Returns the frames of `site`, starting at the library's caller. */
export function getCallerFrames(site: CallSite): string[] {
  return withFakesBypassed(() => {
    const frames = getStackFrames(site);
    const libraryFile = findLibraryFile(frames);
    let start = 0;
    for (const [index, frame] of frames.entries()) {
      if (libraryFile && frame.includes(libraryFile)) start = index + 1;
      else if (hasFile(frame) && !/[ (]node:/.test(frame)) break;
    }
    return frames.slice(start, start + (SafeError.stackTraceLimit ?? Infinity));
  });
}

/** Gives `error` the stack of `site`. */
export function setStackToCallSite<Thrown extends Error>(error: Thrown, site: CallSite): Thrown {
  return setStackFrames(error, getCallerFrames(site));
}

export function setStackFrames<Thrown extends Error>(error: Thrown, frames: string[]): Thrown {
  return withFakesBypassed(() => {
    const head = /^ +at /.test(frames[0] ?? ' at ') ? [`${error.name}: ${error.message}`] : [];
    error.stack = [...head, ...frames].join('\n');
    return error;
  });
}
