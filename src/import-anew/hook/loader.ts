// Runs the `import` hooks of `importAnew` on the loader's own thread, for versions of Node that need that.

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

export const resolve: Hook<unknown> = (specifier, context, next) => {
  const steps = resolveImport(specifier, context, next);
  return steps ? run(steps) : next(specifier, context);
};

export const load: Hook<unknown> = (url, context, next) => {
  const steps = loadImport(url, context, next);
  return steps ? run(steps) : next(url, context);
};
