// The plugin has Vitest run this in each worker, before the project's own set-up files.
// Vitest would transform and send whatever is bundled here, for each test file, so Node loads the rest.

process
  .getBuiltinModule('module')
  .createRequire(import.meta.url)('./vitest-worker.cjs')
  .prepareWorker(globalThis);
