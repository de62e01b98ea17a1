// Lets the files of the main suite load in a browser, as they are.

const own = (name) => new URL(name, import.meta.url).pathname;
const STANDS_IN = { 'node:test': own('./test.js'), 'node:assert/strict': own('./assert.js') };

export function withoutNode() {
  return {
    name: 'without-node',
    enforce: 'pre',
    resolveId(name, importer) {
      if (importer?.includes('/suite/') && /^(node:|esbuild$)/.test(name))
        return STANDS_IN[name] ?? `\0absent/${name.replace('node:', '')}`;
    },
    async load(id) {
      if (!id.startsWith('\0absent/')) return;
      const names = Object.keys(await import(id.slice('\0absent/'.length))).filter((name) => /^\w+$/.test(name));
      return `import { absent } from '${own('./absent.js')}'; export { ${names.map((name) => `absent as ${name}`)} };`;
    },
    transform: (code, id) =>
      id.includes('/suite/') ? { code: `import process from 'node:process';${code}`, map: null } : null,
  };
}
