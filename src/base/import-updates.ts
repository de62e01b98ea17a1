// Some readers of a member keep a copy of what they read, as a named import does. Such a read is none by the code under
// test: it is off the record, and spends no answer.

let copying = false;

export function isCopying(): boolean {
  return copying;
}

export function whileCopying<Result>(work: () => Result): Result {
  const before = copying;
  copying = true;
  try {
    return work();
  } finally {
    copying = before;
  }
}
