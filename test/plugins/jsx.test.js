import assert from 'node:assert/strict';
import { test } from 'node:test';
import { transformSync } from 'esbuild';
import fc from 'fast-check';
import { blankOutJsx, parseModule, scan } from '../rewrite/kit.js';

const { element } = fc.letrec((tie) => ({
  code: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom('a < b', 'a <b', "'</p>'", '/[<]/', '`<${a}>`', 'a / 2', '/* < */ 1', '<T,>(b: T) => b', 'f<T>(a)'),
    tie('element'),
    tie('element').map((inner) => `a ? ${inner} : (\n// it's\n${inner})`),
  ),
  attribute: fc.oneof(
    fc.constantFrom('on', 'a="it\'s >"', "b-c='\"{'", '/* > */', '{...a}'),
    tie('code').map((code) => `d={${code}}`),
  ),
  child: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom("it's", '"', '`', '// (', '/* [', 'export const no = 1;', '\n'),
    tie('element'),
    tie('code').map((code) => `{${code}}`),
  ),
  element: fc
    .tuple(
      fc.constantFrom('p', 'a.B', 'x-y'),
      fc.array(tie('attribute'), { maxLength: 2 }),
      fc.array(tie('child'), { maxLength: 3 }),
    )
    .map(
      ([name, attributes, children]) =>
        `<${name} ${attributes.join(' ')}${children.length ? `>${children.join('')}</${name}>` : '/>'}`,
    ),
}));

test('with its JSX blanked, a source has the exports that esbuild finds, where they were', () => {
  fc.assert(
    fc.property(element, element, (one, other) => {
      const source = `export const one = ${one};\nexport function two() { return <>${other}</>; }\nexport const three = 3;`;
      const compiled = transformSync(source, { loader: 'tsx' }).code;
      const blanked = blankOutJsx(source);
      assert.ok(parseModule(blanked) && blanked.length === source.length);
      assert.deepEqual(scan(blanked).exports, scan(compiled).exports);
    }),
    { seed: 1, numRuns: 200 },
  );
});
