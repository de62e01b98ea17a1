/** `touched` says that the running test has used something of Node's. While the files load, it is `undefined`. */
export const state = { touched: undefined };

function touch() {
  if (state.touched === undefined) return;
  state.touched = true;
  throw new ReferenceError('This needs Node');
}

const traps = Object.fromEntries(
  Object.getOwnPropertyNames(Reflect).map((name) => [name, (...args) => touch() ?? Reflect[name](...args)]),
);

/** Stands for everything that Node has and a browser lacks. */
export const absent = new Proxy(class {}, {
  ...traps,
  apply: () => touch() ?? absent,
  get: (target, key) =>
    touch() ?? (key === 'prototype' ? target.prototype : key === Symbol.toPrimitive ? () => '' : absent),
});
