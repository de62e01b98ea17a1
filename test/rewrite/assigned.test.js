import assert from 'node:assert/strict';
import { test } from 'node:test';
import { parseModule, rewriteModule } from './kit.js';

const staysConstant = (code) => {
  const source = `const n = Number('1');\nexport function use(a, b) { ${code} }`;
  assert.ok(parseModule(source), source);
  return rewriteModule(source, false).startsWith('const n');
};

test('a private const stays a const if the module assigns to it anywhere', () => {
  const operators = '= += -= *= /= %= **= <<= >>= >>>= &= |= ^= &&= ||= ??='
    .split(' ')
    .map((operator) => `n ${operator} 2`);
  const forms = [
    '++n',
    'a; --n',
    'n++',
    '(n)++',
    '(n) = 1',
    'a\n++n',
    '[n] = [2]',
    '[a, [b = 1, ...n]] = b',
    '({ n } = a)',
    '({ a: n = 1 } = a)',
    'for (n of a);',
    'for (n in a);',
    'for ([n] of a);',
    'for ({ n } of a);',
    '`a${b}c${n++}`',
    'a ? (n = 1) : b',
    'if (n = 1) {}',
    'n = 2 }; function other() { let n',
    '{ let n } n = 1',
    'for (let n of a) {} n = 1',
    'for (let n of a) b(); n = 1',
    '((n) => 1)(n = 2)',
    'a(n => 1, n = 2)',
    '(function (a = n++) {})',
    'class A { b = n = 1 }',
    'class A { b() { n = 1 } }',
    'const c = n = 1',
    'let c = 1, d = () => n = 1',
    'if (a) [n] = b',
  ];
  assert.deepEqual(
    [...operators, ...forms].filter((code) => !staysConstant(code)),
    [],
  );
});

test('a comment, a string, a parameter, a field, a property or an inner variable is not an assignment', () => {
  const forms = [
    '// n = 1\n',
    '/* n++ */',
    "'n = 1'",
    '`n = ${a}`',
    '/n = 1/',
    'a.n = 1; a?.n; a[n] = 1; a[n]++',
    'n.a = 1; ++n.a; n[0] = 1',
    "((n = ',') => n)",
    "(({ n = ',' } = {}) => n)",
    'function c(a, [n] = []) { n = 1 }',
    '(n => n++)',
    '({ c(n) { n = 1 } })',
    'try {} catch (n) { n = 1 }',
    'class A { n = 1; static n = 2; a\n n = 3 }',
    'let n = 1; n++',
    'let c = 1, n; n = 2',
    '{ var n } n = 1',
    'for (let n = 0; n < 1; n++) n--',
    'for (const n of a) {}',
    'const { n = 1 } = a',
    'function n() {} n = 1',
    '[a = n] = b',
    '[n.a, a[n]] = b',
    '({ n: a, [n]: b } = a)',
    'a = n == 1 || n >= 1 || n <= 1 || n != 1',
    'n in a',
    'a++ + n',
    'a++\nn',
  ];
  assert.deepEqual(forms.filter(staysConstant), []);
});

test('a source may end after any token, as TypeScript does after `as const`', () => {
  const head = 'const n = Number(1);\nexport const use = (n = 2) => n;\n';
  for (const end of ['export const sizes = [1] as const', 'a, let', 'var b,', 'class', 'function', 'c =>', '(d):']) {
    assert.match(rewriteModule(head + end, false), /^let +n =/, end);
  }
});
