import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { checkAgainstParser, parseModule, rewriteCompiled, rewriteModule, scan } from './kit.js';

// `#` stands for a number that makes the names of each statement unique.
const statements = [
  'export const a# = 1, b# = [2, 3], { c#, d: [e#, ...f#] = [], ["g"]: h#, ...i# } = {}',
  'export let a#, b# = (1, 2)',
  'export var a# = function () { const inner = 1 }, b# = class extends Map {}',
  'export async function* a#() { yield /}/ }',
  'export class A# { export = 1; static const() {} }',
  'const a# = 1, b# = 2; export { a#, b# as c#, a# as "text #" }',
  'export { x as a#, default as b# } from "other"; export * as c# from "other"; export * from "other"',
  'import d#, { e# } from "other"; export { d#, e# as f# }',
  'x.export = x.const, x?.default',
  'x = { export: 1, const: 2 } / 2 / 3',
  'x = "export const no = \\" \'", y = \'export {\'',
  'x = `export const no = ${{ a: `}${"`"}` }.a} \\` export`',
  "if (x) /export const no = [/']/g.test(y)",
  "for (const item of /'/.exec(x)) x++ / 2",
  'function g#() {} /"/.test(x)',
  'x = x.return / 2, y = x.if(1) / 2, z = typeof /`/',
  '/* export const no = 1 */ // export default `',
  'export const a# = x\n  ? 1\n  : 2, b# = tag\n`text`, c# = x\ninstanceof y, d# = async\nx = 1, y = 2',
  'export const é#\u00a0= 1n, 𝒳# = .5e+1',
];
const defaults = [
  '',
  'x',
  'function () {}',
  'function named() {}',
  'async function () {}',
  'class {}',
  '{ a: 1 } / 2',
  '/a/',
];
const modules = fc
  .tuple(
    fc.array(fc.tuple(fc.constantFrom(...statements), fc.constantFrom(';', '\n', '\r\n', ';\u2028')), { maxLength: 8 }),
    fc.constantFrom(...defaults),
  )
  .map(([parts, last]) => {
    const body = parts.map(([text, end], index) => text.replaceAll('#', index) + end).join('');
    return last ? `${body}\n;export default ${last}` : body;
  });

test('generated modules have the exports that Acorn finds', () => {
  const property = fc.property(modules, (source) => {
    const program = parseModule(source);
    fc.pre(!!program);
    checkAgainstParser(source, program, source);
  });
  fc.assert(property, { seed: 1, numRuns: 1500 });
});

test('a mutated source is rewritten into one that parses if it did, or is reported as unreadable', () => {
  const pieces = fc.constantFrom(...'"\'`/\\{}()[],;=*\n\0', '', '${', '/*', 'export ', 'const ', ' default ', ' as ');
  const mutations = fc.array(fc.tuple(fc.nat(), fc.nat(6), pieces), { minLength: 1, maxLength: 4 });
  const mutate = (text, [at, cut, piece]) => {
    const start = at % (text.length + 1);
    return text.slice(0, start) + piece + text.slice(start + cut);
  };
  const property = fc.property(modules, mutations, (original, changes) => {
    const source = changes.reduce(mutate, original);
    let rewritten = source;
    try {
      rewriteCompiled(`${source}\n;__esModule, () => a0`);
      rewritten = rewriteModule(source, false);
    } catch (error) {
      assert.match(`${error}`, /^SyntaxError: .* on line \d+$/);
    }
    if (parseModule(source)) assert.ok(parseModule(rewritten), rewritten);
  });
  fc.assert(property, { seed: 2, numRuns: Number(process.env.FUZZ_RUNS ?? 5000) });
});

test('deep nesting and huge tokens do not overflow the stack', () => {
  const depth = 200_000;
  const hundred = (item) => `[${Array(100).fill(item)}]`;
  const sources = [
    `export const a = [${Array(8).fill(hundred(hundred(hundred('""'))))}]`,
    `export const a = ${'(['.repeat(depth)}${'])'.repeat(depth)}`,
    `export const a = ${'`${'.repeat(depth)}${'}`'.repeat(depth)}`,
    `export const ${'['.repeat(depth)}a${']'.repeat(depth)} = x`,
    `export const a = "${'\\"'.repeat(depth * 20)}", ${'é_'.repeat(depth)} = 1`,
  ];
  for (const source of sources) assert.equal(scan(source).exports[0].name, 'a');
});

test('TypeScript: types are not exports, and their commas do not separate variables', () => {
  const source = `
    export type A = { a: 1 }; export interface B {} export type { C } from 'c'; export declare const d: 1;
    export const e: Map<string, number> = new Map<string, Set<1>>(), f = <const T, U>(x: T) => x! / 2 as const
    export let g!: Array<string>
    export abstract class H<T> {} const i = 1; export { type A as J, i };
    export default function <T>(x: T): T;
    export default function (x: unknown) { return x }`;
  const names = scan(source).exports.map(({ name }) => name);
  assert.deepEqual(names, ['e', 'f', 'g', 'H', 'i', 'default', 'default']);
  const typeOnly = 'interface Shape {}\nexport default Shape;';
  assert.equal(rewriteModule(typeOnly, true), typeOnly);
});
