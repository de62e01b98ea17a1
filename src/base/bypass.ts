// While the library is at work, every dummy acts as its original. So no fake sees the library's own
// calls, nor those that the runtime makes on its behalf.

let quiet = false;

export function isQuiet(): boolean {
  return quiet;
}

/** Returns what it was. */
export function setQuiet(on: boolean): boolean {
  const before = quiet;
  quiet = on;
  return before;
}

export function withQuiet<Result>(on: boolean, work: () => Result): Result {
  const before = setQuiet(on);
  try {
    return work();
  } finally {
    quiet = before;
  }
}

export function quietly<Result>(work: () => Result): Result {
  return withQuiet(true, work);
}
