// Intercepts the start of a child process, and `process.kill`.

import { getBinding, getErrorNumber, type Internal, listOpenHandles, PROCEED, patch, shouldBlock } from './patch.js';

const { devNull } = process.getBuiltinModule('os');
const OWN_PID = process.pid;

/** A test may signal a child that has just exited, so an id is not removed then. The oldest ids make room instead. */
const children = new Set<number>();
const MAX_CHILDREN = 1000;

function addChild(pid: number | undefined): void {
  if (pid) children.add(pid);
  if (children.size > MAX_CHILDREN) children.delete(children.values().next().value as number);
}

/**
 * Blocks a start by swapping the program for the null device, which cannot be run. Node then fails in its usual way, and
 * cleans up the pipes and the handle that it has prepared.
 */
function checkSpawn(args: Internal[]): typeof PROCEED {
  // Newer versions of Node pass the options of an asynchronous spawn as separate arguments.
  const isPositional = typeof args[0] === 'string';
  const options = isPositional ? { file: args[0], args: args[1] } : args[0];
  if (shouldBlock(() => [{ kind: 'spawn', words: [options.file, ...(options.args ?? []).slice(1)].map(String) }])) {
    args[0] = isPositional ? devNull : { __proto__: null, ...options, file: devNull };
  }
  return PROCEED;
}

export function interceptProcesses(): void {
  for (const handle of listOpenHandles()) if (handle.spawnfile) addChild(handle.pid);
  patch(getBinding('process_wrap').Process.prototype, 'spawn', {
    before: checkSpawn,
    after: (_, handle) => addChild(handle.pid),
  });
  patch(getBinding('spawn_sync'), 'spawn', { before: checkSpawn });
  patch(process, '_kill', {
    before(args) {
      const pid = Number(args[0]);
      // A negative id means the process group of that process.
      const isHarmless = (): boolean => args[1] === 0 || pid === OWN_PID || children.has(Math.abs(pid));
      return shouldBlock(() => (isHarmless() ? [] : [{ kind: 'signal', pid }])) ? getErrorNumber('EPERM') : PROCEED;
    },
  });
}
