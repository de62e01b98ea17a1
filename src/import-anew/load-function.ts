// Reads the function that `importAnew` is given. An import that it makes after waiting would load the real module, and
// only its source can show that before the module has run.

import { type AnyFunction, getSourceText } from '../base/primordials.js';
import { END, type Token, tokenize } from '../rewrite/tokens.js';

export interface LoadTiming {
  /** True if the function imports or requires after an `await`, or in a `then` callback. */
  readonly isLate: boolean;
  /** True if it has `Promise.resolve().then(() => require(…))`, which is how compilers write `import()`. */
  readonly requiresInMicrotask: boolean;
}

export function readLoadTiming(load: AnyFunction): LoadTiming {
  const source = getSourceText(load);
  // Most functions never wait, and need no scan.
  if (!/await|yield|then/.test(source)) return { isLate: false, requiresInMicrotask: false };
  const tokens = tokenize(source);
  const at = (index: number): Token => tokens[index] ?? END;
  const spell = (index: number): string => source.slice(at(index).start, at(index).end);
  const isLoad = (index: number): boolean => /^(import|require)$/.test(at(index).text) && at(index + 1).text === '(';
  const loads = [...tokens.keys()].filter(isLoad);
  let isLate = false;
  let requiresInMicrotask = false;

  for (const [index, { text }] of tokens.entries()) {
    if (text === 'await' || text === 'yield') {
      const end = findEndOfOperand(tokens, index + 1);
      isLate ||= loads.some((position) => position >= end);
    } else if (at(index - 1).text === '.' && spell(index) === 'then' && at(index + 1).text === '(') {
      const inside = loads.filter((position) => position > index && position < at(index + 1).last);
      const opener = tokens.findIndex(({ last }) => last === index - 2);
      const followsResolve = spell(opener - 3) === 'Promise' && spell(opener - 1) === 'resolve';
      if (followsResolve && inside.length === 1 && spell(inside[0] as number) === 'require') requiresInMicrotask = true;
      else isLate ||= inside.length > 0;
    }
  }
  return { isLate, requiresInMicrotask };
}

/** Returns the index after an expression like `a.b(c)[d]`. All of it is evaluated before the `await` waits. */
function findEndOfOperand(tokens: Token[], start: number): number {
  const first = tokens[start]?.text === 'new' ? start + 1 : start;
  let index = (tokens[first]?.last ?? first) + 1;
  for (let token = tokens[index]; token && /^[.([]$/.test(token.text); token = tokens[index]) {
    index = token.text === '.' ? index + 2 : token.last + 1;
  }
  return index;
}
