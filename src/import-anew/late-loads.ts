// Whether the function of `importAnew` waits before it loads. Only its text can tell that before the real module has run.

const COMMENT = /\/\*.*?\*\/|\/\/ .*?\n/gs;
/** How a compiler to CommonJS writes `import()`. */
const COMPILED_IMPORT = /Promise\.resolve\([^)]*\)\.then\((?=.*\brequire\b)/gs;
const WAIT = /\b(?:await|yield)\b/;
const WAIT_FOR_LOAD = /\b(await|yield)[\s(]*(?=import|require|Promise\.all)/;
const LOAD = /(?<![.\w$])(import|require)\s*\(/;

export function loadsLate(source: string): boolean {
  const code = source.replace(COMMENT, '').replace(COMPILED_IMPORT, 'import(');
  const afterWaits = code.replace(WAIT_FOR_LOAD, '').split(WAIT).slice(1);
  const callbacks = code.split('.then(').slice(1).map(untilClosed);
  return [...afterWaits, ...callbacks].some((later) => LOAD.test(later));
}

/** What stands before the bracket that closes one which is open. */
function untilClosed(code: string): string {
  let depth = 1;
  const closer = [...code.matchAll(/[()]/g)].find(([bracket]) => (bracket === '(' ? ++depth : --depth) === 0);
  return code.slice(0, closer?.index);
}
