// Finds out who has caused an effect: a line of the project, a package, or a test tool that is doing its own work.

import { type Frame, getRawStack, getStackFrames } from '../base/call-site.js';
import { withTemporaryValue } from '../base/descriptor.js';
import { getLiveState } from '../base/live-state.js';
import { SafeError } from '../base/primordials.js';
import { loadBuiltin } from '../hosts/runtime/native.js';
import { toPortablePath } from './folders.js';
import { getLibraryFolder } from './load-interceptors.js';

const MAX_FRAMES = 100;

/** The code that writes snapshots, coverage, compile caches and reports, or that starts a runner's workers. */
const TOOL =
  /\/node_modules\/(jest-(snapshot|runtime|haste-map)[\w-]*|@jest\/(transform|reporters)|(babel|ts)-jest|vitest|vite-node|@vitest\/(snapshot|coverage-\w+)|tsx|ts-node|jiti|@babel\/register|@swc(-node)?\/(register|jest)|v8-compile-cache[\w-]*|nyc|c8|istanbul-lib-\w+|mocha\/lib\/(reporters|nodejs)|workerpool|mocha[\w-]*reporters?|mochawesome[\w-]*)\/|\/node_modules\/ava\/lib\/snapshot|^node:internal\/test_runner\/(snapshot|coverage|reporter|runner)/;

/** Code that only passes a call on, so that its own caller decides. A spy that calls through is such code. */
const GO_BETWEEN =
  /^node:|\/node_modules\/(graceful-fs|fs-extra|write-file-atomic|mkdirp|make-dir|caching-transform|esbuild|jest-(util|mock)|tinyspy|@vitest\/spy|vitest\/dist\/(chunks\/)?spy[^/]*$|sinon)(\/|$)/;

export interface Caller {
  readonly isTool: boolean;
  /** True if a tool or the project has made the call just now, and not through a callback or an `await`. */
  readonly isDirect: boolean;
  /** True if a project file is on the stack, also as an async frame. */
  readonly hasProjectFrame: boolean;
  /** Why fakes did not handle the call. */
  readonly reasons: string[];
  /** Returns the printed frames outside Node and the library. Source maps have been applied to them. */
  getFrames(): string[];
}

function getFile(frame: Frame): string {
  const file = frame.getFileName() ?? '';
  return toPortablePath(file.startsWith('file:') ? loadBuiltin('url').fileURLToPath(file) : file);
}

function isPackageOrNode(file: string): boolean {
  return /^node:|[\\/]node_modules[\\/]/.test(file);
}

/** `name` is the public function that was called, if its own frame is not on the stack. */
export function captureCaller(name?: string): Caller {
  const library = `${toPortablePath(getLibraryFolder())}/`;
  const frames = getRawStack(MAX_FRAMES)
    .map((frame) => ({ frame, file: getFile(frame) }))
    .filter(({ file }) => file && !file.startsWith(library));
  const nearest = frames.find(({ file }) => !GO_BETWEEN.test(file) || (TOOL.test(file) && file.startsWith('node:')));
  // If a test returns a promise, the runner shows up as an async frame, although the work is the test's.
  const isTool = !!nearest && TOOL.test(nearest.file) && (!nearest.frame.isAsync() || /snapshot/i.test(nearest.file));
  const builtinCount = frames.findIndex(({ file }) => !file.startsWith('node:'));
  const names = frames.slice(0, Math.max(builtinCount, 0)).map(({ frame }) => frame.getFunctionName() ?? '');
  const printed = withTemporaryValue(SafeError, 'stackTraceLimit', MAX_FRAMES, () => new SafeError());
  return {
    isTool,
    isDirect: isTool || frames.some(({ frame, file }) => !frame.isAsync() && !isPackageOrNode(file)),
    hasProjectFrame: frames.some(({ file }) => !isPackageOrNode(file)),
    reasons: getLiveState()?.explainRealCall([name ?? '', ...names.reverse()]) ?? [],
    getFrames: () => getStackFrames(printed).filter((line) => isOutsideFrame(line, library)),
  };
}

function isOutsideFrame(line: string, library: string): boolean {
  const text = toPortablePath(line);
  // With source maps, the library's frames name the files in `src`.
  const folders = [library, library.replace(/dist\/$/, 'src/')].flatMap((folder) => [folder, encodeURI(folder)]);
  return /:\d+:\d+\)?$/.test(text) && !/[ (]node:/.test(text) && !folders.some((folder) => text.includes(folder));
}

/** Returns the project's line, or else a package's, like `logout (src/session.js:14:6)`. */
export function formatCallerLine(frames: string[], project: string): string | undefined {
  const line = frames.find((frame) => !isPackageOrNode(frame)) ?? frames[0];
  const prefixes = [`${loadBuiltin('url').pathToFileURL(project).href}/`, project + loadBuiltin('path').sep];
  return line && prefixes.reduce((text, prefix) => text.replace(prefix, ''), line.replace(/^\s*at (async )?/, ''));
}
