// While the library does its own work, every dummy calls its original directly. A user's fake therefore never sees a
// call made by the library, or by Node on the library's behalf.

let bypassed = false;

export function areFakesBypassed(): boolean {
  return bypassed;
}

/** Returns the previous setting. */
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
