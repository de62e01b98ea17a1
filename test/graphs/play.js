// Runs generated graphs in this process, and says what happened.

import { FakerError, faker } from 'fakethrough';

function attempt(read) {
  try {
    return read();
  } catch (error) {
    return error.name;
  }
}

function shown(value) {
  // The manual lists this difference: until its module has run, a default export without a name has another.
  if (typeof value === 'function') return `${value.name.replace('default$$', 'default')}() ${attempt(value)}`;
  return typeof value === 'object' ? `{${attempt(() => Object.keys(value ?? {}))}}` : `${value}`;
}

/** Under any load hook, some versions of Node word a missing name more shortly. */
function failure({ name, code, message }) {
  return `${name} ${code} ${/export named|Named export/.test(message) ? 'a missing name' : message.split('\n')[0]}`;
}

/** Loads each module of a graph with `load`. Returns all that the program can tell of itself. */
export async function observe({ modules }, load) {
  const [story, readers, later, namespaces] = [[], [], [], []];
  globalThis.T = {
    ran: (id) => story.push(`ran ${id}`),
    at({ stack }, id) {
      story.push(/[^/\\]*:\d+:\d+/.exec(stack.split('\n')[1])[0]);
      for (const reader of readers) reader.hasFinished ||= reader.label.startsWith(`${id}:`);
    },
    see: (label, read, copy) =>
      readers.push({ label, read, copy }) && story.push(`${label} is ${shown(attempt(read))}`),
    later: (step) => later.push(step),
    early(namespace) {
      for (const key of Reflect.ownKeys(namespace))
        if (/^early/.test(String(key))) story.push(attempt(() => namespace[key]()));
    },
  };
  for (const [id, module] of modules.entries()) {
    await load(module).then(
      (namespace) => namespaces.push({ id, namespace }),
      (error) => story.push(failure(error)),
    );
    for (const step of later.splice(0)) await step().catch((error) => story.push(failure(error)));
  }
  for (const { id, namespace } of namespaces) {
    // Node itself can hand over a module that never finished, whose keys cannot be listed.
    const keys = attempt(() => Object.keys(namespace));
    story.push(`${id} exports ${keys}`);
    if (!Array.isArray(keys)) continue;
    for (const key of keys) readers.push({ label: `${id} exports ${key}`, read: () => namespace[key] });
  }
  const values = readers.map(({ read }) => attempt(read));
  story.push(
    ...readers.map(({ label }, at) => `${label} ends as ${shown(values[at])}, like ${values.indexOf(values[at])}`),
  );
  return { story, readers, namespaces };
}

/** Fakes each export in turn. Every reader of it must see that, and no other may change. */
export function fakeEach({ modules }, { story, readers, namespaces }) {
  const tally = { faked: 0, seen: 0, refused: 0, wrong: [] };
  const readAll = () => readers.map(({ read }) => attempt(read));
  const before = readAll();
  // Nor does Node 22 show the hook what CommonJS in TypeScript requires, once that has been imported.
  const isPastHook = process.version < 'v24' && modules.some(({ path, isEsm }) => !isEsm && path.endsWith('ts'));
  for (const { id, namespace } of namespaces) {
    const target = modules[id].isEsm ? namespace : namespace.default;
    for (const { name, tag, isFunction } of modules[id].exports) {
      if (attempt(() => (isFunction ? target[name]() : target[name])) !== tag) continue;
      // In Vitest, what CommonJS or a package loads is a second copy, whose values cannot be told from those of the first.
      const isCopied = modules[id].isJson || story.indexOf(`ran ${id}`) !== story.lastIndexOf(`ran ${id}`);
      if (process.env.VITEST && !isFunction && isCopied) continue;
      const real = target[name];
      const handle = install(target, name, isFunction);
      tally[handle ? 'faked' : 'refused']++;
      // The option may miss a variable that the manual lists, but it must never make a fake fail.
      if (handle?.refusal) tally.wrong.push(`${tag} is refused only with copies: ${handle.refusal}`);
      for (const [at, now] of (handle ? readAll() : []).entries()) {
        const { label, copy, hasFinished } = readers[at];
        const isFake = (typeof now === 'function' ? attempt(now) : now) === 'fake';
        // The manual lists these misses: a copy that no option reaches, and one in a module that has not finished.
        const isMissAllowed =
          copy === 'kept' || (copy === 'variable' && !(handle.copies && hasFinished && !isPastHook));
        if (isFake) tally.seen++;
        if (before[at] === real ? !isFake && !isMissAllowed : now !== before[at])
          tally.wrong.push(`${tag} is faked: ${label}`);
      }
      handle?.restore();
      for (const [at, now] of readAll().entries())
        if (now !== before[at]) tally.wrong.push(`${tag} is back: ${readers[at].label}`);
    }
  }
  return tally;
}

function install(target, name, isFunction) {
  let refusal;
  for (const copies of isFunction ? [true, false] : [false]) {
    try {
      return { copies, refusal, restore: faker(target, name, 'fake', { copies }).restore };
    } catch (error) {
      if (!(error instanceof FakerError)) throw error;
      // Some of the setups that play these graphs have no hook or plugin.
      if (error.code !== 'NEEDS_REGISTER') refusal = error.message;
    }
  }
}
