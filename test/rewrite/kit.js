// The scanner is no export of the package, so it is built from its source, and judged by Acorn.

import assert from 'node:assert/strict';
import { parse } from 'acorn';
import { buildSync } from 'esbuild';
import { root } from '../support/process.js';

const contents =
  "export * from './scan.js'; export * from './rewrite.js'; export * from './edits.js'; export * from '../plugins/bun/jsx.js';";
const resolveDir = `${root}/src/rewrite`;
const [{ text }] = buildSync({
  stdin: { contents, resolveDir },
  define: { PACKAGE_VERSION: '""', SOURCE_HASH: '""' },
  bundle: true,
  format: 'esm',
  write: false,
}).outputFiles;
export const { scan, applyEdits, findEdits, blankOutJsx } = await import(
  `data:text/javascript,${encodeURIComponent(text)}`
);
export const rewrite = (source, request) => ({ code: applyEdits(source, findEdits(source, request)) });
export const rewriteModule = (source, isTypeScript) =>
  rewrite(source, { format: 'module', isTypeScript, isProject: !isTypeScript }).code;
export const rewriteCompiled = (source) => rewrite(source, { format: 'commonjs', isProject: true }).code;

export function parseModule(source) {
  try {
    return parse(source, { ecmaVersion: 'latest', sourceType: 'module' });
  } catch {
    return undefined;
  }
}

function namesIn(node) {
  if (!node) return [];
  if (node.type === 'Identifier') return [node.name];
  const inner = node.declarations ??
    node.properties ??
    node.elements ?? [node.id ?? node.left ?? node.argument ?? node.value];
  return inner.flatMap(namesIn);
}

function exportsIn(program) {
  const nameOf = (node) => node.name ?? node.value;
  return program.body.flatMap(({ type, declaration, specifiers, source, exported }) => {
    if (type === 'ExportAllDeclaration') return exported ? [{ name: nameOf(exported), local: undefined }] : [];
    if (type === 'ExportDefaultDeclaration') {
      return [{ name: 'default', local: declaration.type.endsWith('Declaration') ? declaration.id?.name : undefined }];
    }
    if (type !== 'ExportNamedDeclaration') return [];
    if (declaration) return namesIn(declaration).map((name) => ({ name, local: name }));
    return specifiers.map((each) => ({ name: nameOf(each.exported), local: source ? undefined : each.local.name }));
  });
}

/** The scanner finds the parser's exports. The rewritten source parses, and has them all, unlocked. */
export function checkAgainstParser(source, program, label) {
  const expected = exportsIn(program);
  assert.deepEqual(scan(source).exports, expected, label);
  const rewritten = parseModule(rewriteModule(source, false));
  assert.ok(rewritten, `${label} no longer parses`);
  const after = exportsIn(rewritten);
  assert.deepEqual(after.map(({ name }) => name).sort(), expected.map(({ name }) => name).sort(), label);
  const declarations = rewritten.body.map((node) => node.declaration ?? node);
  const constants = new Set(declarations.filter(({ kind }) => kind === 'const').flatMap(namesIn));
  assert.deepEqual(
    after.filter(({ local }) => constants.has(local)),
    [],
    label,
  );
  assert.deepEqual(
    rewritten.body.slice(0, program.body.length).map(({ end }) => end),
    program.body.map(({ end }, index) => (end === source.length ? rewritten.body[index].end : end)),
    label,
  );
  return expected.length;
}
