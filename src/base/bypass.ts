// While the library is at work, every dummy acts as its original. So no fake sees the library's own
// calls, nor those that the runtime makes on its behalf.

let bypassed = false;

export function areFakesBypassed(): boolean {
  return bypassed;
}

/** Returns what it was. */
export function setFakesBypassed(on: boolean): boolean {
  const before = bypassed;
  bypassed = on;
  return before;
}

export function withBypassSetTo<Result>(on: boolean, work: () => Result): Result {
  const before = setFakesBypassed(on);
  try {
    return work();
  } finally {
    bypassed = before;
  }
}

export function withFakesBypassed<Result>(work: () => Result): Result {
  return withBypassSetTo(true, work);
}
