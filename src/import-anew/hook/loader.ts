// The hooks of `importAnew`, where they must run on the loader's own thread.

import type { Hook } from '../../plugins/node/node-loader.js';
import type { Steps } from './import-hooks.js';
import { loadImport, resolveImport } from './import-hooks.js';

async function run(steps: Steps<unknown>): Promise<unknown> {
  let step = steps.next();
  while (!step.done) {
    step = await Promise.resolve(step.value).then(
      (value) => steps.next(value),
      (error) => steps.throw(error),
    );
  }
  return step.value;
}

export const resolve: Hook<unknown> = (specifier, context, next) => run(resolveImport(specifier, context, next));
export const load: Hook<unknown> = (url, context, next) => run(loadImport(url, context, next));
