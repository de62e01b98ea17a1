// Every writing function of fs, in each form, checked against the disk.

import assert from 'node:assert/strict';
import fs from 'node:fs';
import os from 'node:os';
import { join } from 'node:path';
import { finished } from 'node:stream/promises';
import { test } from 'node:test';
import { setTimeout } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import {
  assertAllowed,
  assertBlocked,
  checkAgainstWorld,
  home,
  isWindows,
  observeFiles,
  project,
  resetFiles,
  runTest,
  scratch,
  startGuard,
  unguarded,
} from './kit.js';

const captured = { ...fs, promises: { ...fs.promises } };
const readMissing = () => {
  try {
    fs.openSync('missing', 'r');
  } catch (error) {
    return error.stack.split('\n').slice(0, 3);
  }
};
const stackWithoutGuard = readMissing();
startGuard();

const owner = isWindows ? [] : [process.getuid(), process.getgid()];
const CALLS = [
  ['writeFile', 'data/file', 'new'],
  ['writeFile', 'data/new', Buffer.from('new')],
  ['writeFile', pathToFileURL('data/new'), 'new'],
  ['writeFile', Buffer.from('data/new'), 'new', { flush: true }],
  ['appendFile', 'data/file', 'more'],
  ['readFile', 'data/file', { flag: 'w+' }],
  ['readFile', 'data/new', { flag: 'a+', encoding: 'utf8' }],
  ['open', 'data/new', 'a'],
  ['open', 'data/new', fs.constants.O_CREAT],
  ['truncate', 'data/file', 1],
  ['copyFile', 'data/file', 'data/new'],
  ['cp', 'data/file', 'data/other'],
  ['cp', 'data/file', 'data/deep/er/new'],
  ['cp', 'data/tree', 'data/new', { recursive: true }],
  ['rename', 'data/file', 'data/new'],
  ['link', 'data/file', 'data/new'],
  ['mkdir', 'data/new'],
  ['mkdir', 'data/deep/er', { recursive: true }],
  ['mkdtemp', 'data/new-'],
  ['mkdtempDisposable', 'data/new-'],
  ['mkstemp', 'data/new-'],
  ['unlink', 'data/file'],
  ['rmdir', 'data/empty'],
  ['rm', 'data/file'],
  ['rm', 'data/tree', { recursive: true, force: true }],
  ['chmod', 'data/file', 0o400],
  ['utimes', 'data/file', 1, 1],
  ...(isWindows
    ? []
    : [
        ['symlink', 'file', 'data/new'],
        ['lutimes', 'data/link', 1, 1],
        ['chown', 'data/file', ...owner],
        ['lchown', 'data/link', ...owner],
      ]),
];

const FORMS = {
  sync: (api, name) => api[`${name}Sync`],
  callback: (api, name) => api[name] && promisify(api[name]),
  promise: (api, name) => api.promises[name],
};

/** Closes what `open` or `mkstemp` has returned. */
async function close(result) {
  const opened = result?.handle ?? result?.fd ?? result;
  if (result?.close) await result.close();
  else if (typeof opened === 'number') fs.closeSync(opened);
  else await opened?.close?.();
}

async function check(attempt) {
  await resetFiles();
  // A file's change time has a resolution of a few milliseconds.
  await setTimeout(/chown/.test(attempt.label) ? 20 : 0);
  return checkAgainstWorld(attempt, observeFiles);
}

const hasJobs = 'WriteFileJob' in process.binding('fs');

for (const [source, api] of Object.entries({ current: fs, captured })) {
  for (const [form, getFunction] of Object.entries(FORMS)) {
    for (const [name, ...args] of CALLS.filter(([name]) => getFunction(api, name))) {
      // The manual lists this miss: these two keep private references to the classes that do their work.
      const skip =
        hasJobs && api === captured && form === 'callback' && /^(read|write)File$/.test(name) && !args[2]?.flush;
      test(`${source} ${form} ${name}(${args[0]}, ${JSON.stringify(args.slice(1))})`, { skip }, async () => {
        const attempt = async () => close(await getFunction(api, name)(...args));
        const message = await check(Object.assign(attempt, { label: name }));
        // A captured function that works from callbacks is still blocked, but its caller may be gone by then.
        if (api === fs || form === 'sync') assert.match(message, /\n {2}from .*files\.test\.js:\d+/);
      });
    }
  }

  test(`${source} createWriteStream`, async () => {
    const message = await check(() => finished(api.createWriteStream('data/new').end('new')));
    if (api === fs) assert.match(message, /files\.test\.js:\d+/);
  });
}

test('a captured writeFile whose path Node hides gives one warning', { skip: !hasJobs }, async () => {
  const warnings = [];
  process.on('warning', ({ code, message }) => code === 'UNCHECKED_WRITE' && warnings.push(message));
  const file = join(scratch, 'unchecked');
  await assertAllowed(() => Promise.all([promisify(fs.writeFile)(file, ''), fs.promises.writeFile(file, '')]));
  await assertAllowed(() => promisify(captured.readFile)(file));
  assert.deepEqual(warnings, []);
  for (let round = 0; round < 2; round++) await assertAllowed(() => promisify(captured.writeFile)(file, ''));
  assert.equal(warnings.length, 1);
  assert.match(warnings[0], /could not check a write from .*files\.test\.js.*Call guard\(\) before/);
});

test('the constructor of WriteStream, and a ReadStream with a flag that writes', async () => {
  await check(() => finished(new fs.WriteStream('data/new').end('new')));
  await check(() => finished(fs.createReadStream('data/new', { flags: 'a+' }).resume()));
});

async function withHandle(flags, use) {
  const handle = await fs.promises.open('data/file', flags);
  try {
    await use(handle);
  } finally {
    await handle.close();
  }
}

for (const [name, use] of Object.entries({
  write: (handle) => handle.write('new'),
  writev: (handle) => handle.writev([Buffer.from('a much longer text')]),
  writeFile: (handle) => handle.writeFile('new'),
  appendFile: (handle) => handle.appendFile('new'),
  truncate: (handle) => handle.truncate(1),
  createWriteStream: (handle) => finished(handle.createWriteStream().end('new')),
  writeSync: (handle) => fs.writeSync(handle.fd, 'new'),
  ftruncateSync: (handle) => fs.ftruncateSync(handle.fd, 1),
})) {
  test(`${name} on an open file`, () => check(() => setTimeout(20).then(() => withHandle('r+', use))));
}

for (const [name, args] of Object.entries({ chmod: [0o400], utimes: [1, 1], chown: owner })) {
  for (const [form, use] of Object.entries({
    sync: (handle) => fs[`f${name}Sync`](handle.fd, ...args),
    callback: (handle) => promisify(fs[`f${name}`])(handle.fd, ...args),
    FileHandle: (handle) => handle[name](...args),
  })) {
    test(`${form} ${name} of a file that is open for reading`, { skip: process.platform !== 'linux' }, () =>
      check(Object.assign(() => withHandle('r', use), { label: name })),
    );
  }
}

test('a blocked call fails with EACCES, and a callback gets that after the call has returned', async () => {
  const order = [];
  const { caught } = await runTest(async () => {
    const done = new Promise((resolve) => fs.writeFile('new', '', (error) => resolve(order.push(error.code))));
    order.push('returned');
    await done;
    fs.mkdirSync('new');
  });
  assert.deepEqual([order, caught.code, caught.syscall], [['returned', 'EACCES'], 'EACCES', 'mkdir']);
});

test('reads, the temp folder, the null device and the folders of tools need no rule', async () => {
  await resetFiles();
  await assertAllowed(async () => {
    await fs.promises.readFile('data/file');
    await fs.promises.cp('data/tree', join(scratch, 'copy'), { recursive: true });
    fs.rmSync(join(scratch, 'copy'), { recursive: true });
    fs.writeFileSync(os.devNull, 'nothing');
    fs.mkdirSync('data/__snapshots__');
    fs.mkdirSync('node_modules/.cache/tool', { recursive: true });
  });
});

test('the project and the home folder are protected inside temp, also from a change to their parent', async () => {
  await assertBlocked(() => fs.writeFileSync(join(home, '.rc'), ''));
  await assertBlocked(() => fs.renameSync(scratch, `${scratch}-moved`));
  await assertBlocked(() => fs.renameSync('data/file', join(scratch, 'moved')));
  assert.deepEqual([fs.readdirSync(home), fs.existsSync('data/file')], [[], true]);
});

test('mkdir of an existing folder is no effect, nor is deleting a missing file of the project', async () => {
  await assertAllowed(() => {
    fs.mkdirSync('data/tree', { recursive: true });
    assert.throws(() => fs.mkdirSync('data/tree'), { code: 'EEXIST' });
    assert.throws(() => fs.unlinkSync('missing'), { code: 'ENOENT' });
  });
  await assertBlocked(() => fs.unlinkSync(join(home, 'missing')));
});

test('links are resolved, dangling ones too', { skip: isWindows }, async () => {
  await resetFiles();
  const links = { file: 'data/file', dangling: 'data/new', folder: 'data/tree' };
  await assertAllowed(() => {
    for (const [name, target] of Object.entries(links)) fs.symlinkSync(join(project, target), join(scratch, name));
  });
  for (const path of ['file', 'dangling', 'folder/new', 'folder/../new']) {
    assert.match(await assertBlocked(() => fs.writeFileSync(`${scratch}/${path}`, '')), /write .*project-.*data/);
  }
  await assertAllowed(() => fs.unlinkSync(join(scratch, 'file')));
  await unguarded(() => fs.symlinkSync(scratch, 'data/out'));
  await assertAllowed(() => fs.writeFileSync('data/out/new', ''));
});

test('a rule covers what is inside its path and no sibling, and may be a RegExp', async () => {
  await resetFiles();
  await assertAllowed(() => fs.mkdirSync('data/a/b/c', { recursive: true }), { write: ['data/a/b'] });
  await assertBlocked(() => fs.writeFileSync('data/tree2', ''), { write: ['data/tree'] });
  await assertBlocked(() => fs.rmSync('data/tree', { recursive: true }), { write: ['data/tree/inner'] });
  for (const _ of [1, 2]) await assertAllowed(() => fs.writeFileSync('data/a.log', ''), { write: [/data\/.*\.log$/g] });
});

test('on Windows, case and the long form of a path do not matter', { skip: !isWindows }, async () => {
  await assertAllowed(() => fs.writeFileSync(`\\\\?\\${project.toUpperCase()}\\DATA\\new`, ''), { write: ['data'] });
  await assertBlocked(() => fs.writeFileSync(`\\\\?\\${project.toUpperCase()}\\DATA\\new`, ''));
});

test('the stack of an ordinary error is as it is without the guard', () => {
  assert.deepEqual(readMissing(), stackWithoutGuard);
});

test("every function of this Node's fs binding is classified", () => {
  const source = fs.readFileSync(join(import.meta.dirname, '../../src/guard/interceptors/fs-binding.ts'), 'utf8');
  const listed = new Set(
    source
      .slice(source.indexOf('export const'))
      .replace(/\/\/.*|\/\*.*\*\//g, '')
      .match(/\w+/g),
  );
  const binding = process.binding('fs');
  const functions = Object.getOwnPropertyNames(binding).filter((name) => typeof binding[name] === 'function');
  assert.deepEqual(
    functions.filter((name) => !listed.has(name)),
    [],
  );
});
