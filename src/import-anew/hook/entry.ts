// Makes the copies of `importAnew`. The flag loads this at the first call, so that nobody else pays for it.

import type { CopyOrder, MakeCopy, Registry } from '../../base/registry.js';
import { isThenable } from '../../base/values.js';
import type { Hook } from '../../plugins/node/node-loader.js';
import { hasSafeSyncHooks, hookImports } from '../../plugins/node/node-loader.js';
import { toLiteral } from '../../rewrite/edits.js';
import { Copy, claimRequire, hookRequire, importMarker, listedCopies } from './copy.js';
import type { Steps } from './import-hooks.js';
import { loadImport, resolveImport } from './import-hooks.js';

function atOnce(steps: Steps<unknown>): unknown {
  let step = steps.next();
  while (!step.done) step = steps.next(step.value);
  return step.value;
}

/** Hooks the loaders, and returns the function that makes a copy. */
export function startCopying(registry: Registry): MakeCopy {
  Object.defineProperty(registry, 'copies', { value: listedCopies });
  hookRequire();
  if (hasSafeSyncHooks()) {
    const resolve: Hook<unknown> = (specifier, context, next) => atOnce(resolveImport(specifier, context, next));
    const load: Hook<unknown> = (url, context, next) => atOnce(loadImport(url, context, next));
    hookImports({ resolve, load });
  } else process.getBuiltinModule('module').register('./anew-loader.js', import.meta.url);
  return (order) => makeCopy(new Copy(order, registry), order);
}

function makeCopy(copy: Copy, order: CopyOrder): unknown {
  const { plan } = copy;
  listedCopies.set(plan.id, copy);
  let [result, hasImported] = [undefined as unknown, Promise.resolve(false)];
  importMarker({ is: 'begin', plan });
  try {
    result = claimingRequire(copy, order);
  } finally {
    hasImported = importMarker({ is: 'end' }).then((answer) => answer.default === true);
    hasImported.then((has) => has || copy.hasImports || listedCopies.delete(plan.id));
  }
  if (isThenable(result)) return checkLater(copy, order, result, hasImported);
  check(copy, order);
  return result;
}

/** tsc compiles `import()` to a `require` in a microtask. So the claim also holds for those that `load` queues. */
function claimingRequire(copy: Copy, { load, mayRequireLater }: CopyOrder): unknown {
  const claim = { copy, isRoot: true };
  const end = claimRequire(claim);
  let endLater = (): void => {};
  if (mayRequireLater) Promise.resolve().then(() => (endLater = claimRequire(claim)));
  try {
    return load();
  } finally {
    end();
    Promise.resolve().then(() => endLater());
  }
}

async function checkLater(
  copy: Copy,
  order: CopyOrder,
  result: PromiseLike<unknown>,
  hasImported: Promise<boolean>,
): Promise<unknown> {
  const module = await result;
  copy.hasRoot ||= await hasImported;
  if (unknownKeys(copy).length > 0) {
    const report = await importMarker({ is: 'report', id: copy.plan.id });
    for (const position of report.default as number[]) copy.known.add(position);
  }
  check(copy, order);
  return module;
}

function unknownKeys({ plan, known }: Copy): string[] {
  return plan.keys.flatMap(({ specifier, required }, position) =>
    required || known.has(position) ? [] : toLiteral(specifier),
  );
}

function check(copy: Copy, { refuse, caller }: CopyOrder): void {
  if (!copy.hasRoot) {
    const fix = "It must load one at once, as in () => import('./app.js').";
    throw refuse('INVALID_ARGUMENT', `The function of importAnew() has loaded no module. ${fix}`);
  }
  const unknown = unknownKeys(copy);
  if (unknown.length === 0) return;
  const fix = `Keys are resolved from ${caller}.`;
  throw refuse(
    'INVALID_ARGUMENT',
    `importAnew() has a stand-in for ${unknown.join(' and ')}, which neither resolves nor was imported. ${fix}`,
  );
}
