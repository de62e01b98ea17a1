// Makes small programs of modules that import each other in every way. Each module tells the global `T` that it has run,
// where its statements stand, and how to read each thing that it has imported.

import fc from 'fast-check';

const NAMES = ['get', 'put', 'run', 'café', '$x', '今', 'limit'];
const TEXTS = ['2fa', 'a"b', "it's", 'a\\b', 'two words', 'delete'];
const PATHS = ['m', 'm', 'm', "o'brien", 'é ü', 'a"b', 'x$y'];
const quote = JSON.stringify;

function dice(seed) {
  const rolls = fc.sample(fc.noBias(fc.nat(2 ** 30)), { seed, numRuns: 64 });
  let state = rolls.reduce((sum, roll) => (sum * 31 + roll) % 2147483647) || 1;
  const below = (count) => {
    state = (state * 48271) % 2147483647;
    return state % count;
  };
  const pick = (items) => items[below(items.length)];
  return { below, pick, oneIn: (count) => below(count) === 0 };
}

/** `types`: TypeScript may be written. `native`: Node's own loader runs it, which takes more forms than a runner's.
 * `copied`: it is for `importAnew`, which shares packages, and refuses a `require` of an ES module. */
export function generate(seed, { types, native, copied }) {
  const roll = dice(seed);
  const modules = Array.from({ length: 2 + roll.below(6) }, (_, id) => outline(roll, id, types, native, copied));
  // V8 itself aborts on some cycles through a `require` of an ES module, so a graph has one or the other.
  const hasCycles = roll.oneIn(2);
  const files = { 'package.json': '{}', 'root.mjs': 'export const load = (url, options) => import(url, options);' };
  for (const module of modules) {
    if (module.manifest) files[module.manifest.path] = module.manifest.text;
    files[module.path] = module.isJson
      ? quote(Object.fromEntries(module.exports.map(({ name, tag }) => [name, tag])))
      : source(roll, module, modules, native, hasCycles, copied);
  }
  return { files, modules: modules.map(({ path, isEsm, isJson, exports }) => ({ path, isEsm, isJson, exports })) };
}

function outline({ below, oneIn, pick }, id, types, native, copied) {
  const isJson = id > 0 && oneIn(12);
  const isEsm = !isJson && (id === 0 ? !oneIn(6) : below(5) < 3);
  const isPackage = id > 0 && !isJson && oneIn(5) && !copied;
  // Node 22 runs imported CommonJS in TypeScript in a way of its own, but `importAnew` runs it as `require` does.
  const isTyped = types && !isPackage && !isJson && oneIn(4) && (isEsm || !copied || process.version > 'v24');
  const type = pick([undefined, isEsm ? 'module' : 'commonjs']);
  // With no type, only Node's own loader tells an ES module by its syntax.
  const isMarked = oneIn(2) || (!type && isEsm && (!native || (copied && !process.features.require_module)));
  const ending = isJson ? 'json' : `${isMarked ? (isEsm ? 'm' : 'c') : ''}${isTyped ? 'ts' : 'js'}`;
  const folder = isPackage ? `node_modules/p${id}` : `d${id}`;
  const file = `${native && process.platform !== 'win32' ? pick(PATHS) : 'm'}.${ending}`;
  const names = new Set(Array.from({ length: 1 + below(3) }, () => pick(oneIn(5) ? TEXTS : NAMES)));
  if (isEsm && oneIn(2)) names.add('default');
  return {
    id,
    isEsm,
    isJson,
    isTyped,
    isPackage,
    isCompiled: oneIn(3),
    path: `${folder}/${file}`,
    manifest: { path: `${folder}/package.json`, text: quote({ type, main: file }) },
    exports: [...names].map((name) => ({ name, tag: `${id}.${name}`, isFunction: !isJson && !oneIn(3) })),
  };
}

function source(roll, module, modules, native, hasCycles, copied) {
  const { below, oneIn, pick } = roll;
  const { id, isEsm } = module;
  let count = 0;
  const writer = {
    ...roll,
    module,
    native,
    requiresEsm: native && !hasCycles && !copied,
    taken: new Set(module.exports.map(({ name }) => name)),
    local: () => `v${count++}`,
    /** `copy` marks a reader that holds a copy of its own. */
    see: (code, copy) => `T.see(${quote(`${id}: ${code}`)}, () => ${code}, ${quote(copy)});`,
  };
  const others = modules.filter((other) => other.id > id || (hasCycles && other.id < id && oneIn(2)));
  const imports = Array.from({ length: others.length && 1 + below(4) }, () => {
    const other = pick(others);
    const from = other.isPackage ? `p${other.id}` : `../${module.isPackage ? '../' : ''}${other.path}`;
    return (isEsm ? importInEsm : importInCommonJs)(writer, other, quote(from));
  });
  const statements = [
    `T.ran(${id});`,
    ...(isEsm ? ['export {};'] : []),
    ...(!isEsm && module.isCompiled ? ["Object.defineProperty(exports, '__esModule', { value: true });"] : []),
    ...(module.isTyped ? ["import type { Stats } from 'node:fs';", 'export type Shape = { size: Stats };'] : []),
    ...(oneIn(4) ? ['/* import.meta, export const no, require("no") */'] : []),
    ...imports,
    ...module.exports.map((one) => (isEsm ? exportInEsm : exportInCommonJs)(writer, one)),
    ...(isEsm && oneIn(8) ? [`await 0; T.ran('${id} again');`] : []),
    // Node forgets that imported CommonJS has thrown, but `importAnew` remembers.
    ...(oneIn(60) && (isEsm || !copied) ? [`throw new RangeError('${id}');`] : []),
    `T.at(new Error(), ${id});`,
    ...(!isEsm && !module.isTyped && oneIn(10) ? ['if (T) return;'] : []),
  ];
  const text = statements.map((statement) => statement + pick([' ', '\n', '\r\n'])).join('');
  if (text.includes('if (T) return;')) return text.replaceAll('"variable"', '"kept"');
  return text;
}

/** A name as an import or an export may spell it. */
function spell({ oneIn }, name) {
  if (TEXTS.includes(name) && name !== 'delete') return quote(name);
  return name === 'café' && oneIn(2) ? 'caf\\u00e9' : oneIn(8) ? quote(name) : name;
}

const made = ({ tag, isFunction }) => (isFunction ? `() => ${quote(tag)}` : quote(tag));

function exportInEsm(writer, one) {
  const { name, tag, isFunction } = one;
  const local = writer.local();
  const typed = writer.module.isTyped ? ': unknown' : '';
  const body = `() { return ${quote(tag)}; }`;
  const listed = `const ${local}${typed} = ${made(one)}; export { ${local} as ${spell(writer, name)} }; ${writer.see(local)}`;
  if (name === 'default') {
    // tsx gives the default export a variable of its own, of which this one is then a copy.
    const kind = writer.module.isTyped && !writer.native ? 'variable' : undefined;
    const copied = `const ${local} = ${made(one)}; export default ${local}; ${writer.see(local, isFunction ? kind : 'kept')}`;
    return writer.pick([
      listed,
      copied,
      `export default ${made(one)};`,
      ...(isFunction
        ? [`export default function ${body}`, `export default function ${local}${body} ${writer.see(local)}`]
        : []),
    ]);
  }
  if (!NAMES.includes(name)) return listed;
  const declared = [
    ...['const', 'let', 'var'].map((word) => `export ${word} ${name}${typed} = ${made(one)};`),
    `export const { key: [${name}] } = { key: [${made(one)}] };`,
    `const ${name.replace('é', '\\u00e9')} = ${made(one)}; export { ${name} };`,
    ...(isFunction ? [`export function ${name}${body}`] : []),
  ];
  return writer.oneIn(5) ? listed : `${writer.pick(declared)} ${writer.see(name)}`;
}

function exportInCommonJs(writer, one) {
  const key = quote(one.name);
  const local = writer.local();
  return writer.pick([
    `exports[${key}] = ${made(one)};`,
    `module.exports[${key}] = ${made(one)};`,
    `const ${local} = ${made(one)}; exports${NAMES.includes(one.name) ? `.${one.name}` : `[${key}]`} = ${local};`,
    // The loader's lexer does not find this one.
    ...(writer.oneIn(6) ? [`Object.assign(exports, { ${key}: ${made(one)} });`] : []),
  ]);
}

function importInEsm(writer, other, from) {
  const { see, pick, oneIn, taken } = writer;
  const name = oneIn(50) ? 'missing' : pick(other.exports).name;
  const [local, key, spelt] = [writer.local(), quote(name), spell(writer, name)];
  if (other.isJson) return `import ${local} from ${from} with { type: 'json' }; ${see(`${local}[${key}]`)}`;
  const free = name !== 'default' && !taken.has(name) && oneIn(2) ? name : local;
  taken.add(free);
  const again = spell(writer, free);
  // A hoisted function reads the import before this module has run, if it is part of a cycle.
  const early = `export function early${local}() { return typeof ${local}; }`;
  return pick([
    `import ${from};`,
    `import { ${spelt} as ${local} } from ${from}; ${see(local)} ${early}`,
    `import { ${spelt} as ${local} } from ${from}; export { ${local} as ${again} }; ${see(local)}`,
    `import * as ${local} from ${from}; T.early(${local}); ${see(`${local}?.[${key}]`)}`,
    `export { ${spelt} as ${again} } from ${from};`,
    `export * from ${from};`,
    `export * as ${local} from ${from};`,
    `let ${local}; T.later(async () => { ${local} = await import(${from}); }); ${see(`${local}[${key}]`)}`,
    ...(writer.native ? [`T.ran(import.meta.resolve(${from}));`] : []),
    ...(other.isEsm ? [] : [`import ${local} from ${from}; ${see(`${local}[${key}]`)}`]),
    ...(other.exports.some((one) => one.name === 'default')
      ? [`import ${local}, * as all${local} from ${from}; ${see(local)} ${see(`all${local}.default`)}`]
      : []),
    ...(writer.module.isTyped
      ? [
          `import type { Shape as ${local} } from ${from};`,
          `import { type Shape as T${local}, ${spelt} as ${local} } from ${from}; ${see(local)}`,
        ]
      : []),
  ]);
}

function importInCommonJs(writer, other, from) {
  const { see, pick, module } = writer;
  const { name, isFunction } = pick(other.exports);
  const [local, key] = [writer.local(), quote(name)];
  const dynamic = `let ${local}; T.later(async () => { ${local} = await import(${from}); }); ${see(`${local}[${key}]`)}`;
  if (other.isEsm && !writer.requiresEsm) return dynamic;
  // A runner or a compiler gives `require` and `import` a JSON object each.
  if (other.isJson && !writer.native) return '';
  const passedOn = `Object.defineProperty(exports, '${local}', { enumerable: true, get: function () { return ${local}.${name}; } });`;
  return pick([
    `const ${local} = require(${from}); ${see(`${local}[${key}]`)}`,
    `const { ${key}: ${local} } = require(${from}); ${see(local, isFunction && !module.isPackage ? 'variable' : 'kept')}`,
    ...(NAMES.includes(name) ? [`var ${local} = require(${from}); ${passedOn}`] : []),
    ...(other.isJson ? [] : [dynamic]),
  ]);
}
