import { hasNode } from '../runtime/native.js';
import { emitWarning } from '../warnings.js';
import { bunRunner } from './bun.js';
import { denoRunner } from './deno.js';
import { jestRunner } from './jest.js';
import { mochaRunner } from './mocha.js';
import { nodeRunner } from './node.js';
import { jasmineRunner, pageRunner, playwrightRunner, rstestRunner } from './other-runners.js';
import type { Runner } from './runner.js';
import { angularRunner, vitestRunner } from './vitest.js';

export function detectRunner(): Runner {
  const others = hasNode
    ? [bunRunner, denoRunner, rstestRunner, jestRunner, playwrightRunner, mochaRunner, jasmineRunner, nodeRunner]
    : [pageRunner];
  return [angularRunner, vitestRunner, ...others].find((runner) => runner.isRunning()) as Runner;
}

let mayMissBuiltins = hasNode && rstestRunner.isRunning();

/** This is a warning and not an error, because the fake still works for calls through the default import. */
export function warnIfBuiltinsAreMissed(): void {
  if (!mayMissBuiltins) return;
  mayMissBuiltins = false;
  const message =
    'fakethrough does not support Rstest, where a named import of a builtin does not see fakes. Call it through the default import.';
  emitWarning(message, 'FakerWarning', 'IMPORTS_STAY_REAL');
}
