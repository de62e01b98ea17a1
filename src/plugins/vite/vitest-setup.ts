// The plugin makes Vitest run this in each worker, before the project's setup files. Vitest transforms and sends this
// file again for every test file, so it stays tiny and lets Node load the rest.

process
  .getBuiltinModule('module')
  .createRequire(import.meta.url)('./vitest-worker.cjs')
  .prepareWorker(globalThis);
