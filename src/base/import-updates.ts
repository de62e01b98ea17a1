// A named import keeps the value that it has read, so the library must read a faked property to update that import.
// Such a read does not come from the code under test. It is not recorded, and does not advance a sequence.

let isUpdating = false;

export function isUpdatingImports(): boolean {
  return isUpdating;
}

export function whileUpdatingImports<Result>(work: () => Result): Result {
  const before = isUpdating;
  isUpdating = true;
  try {
    return work();
  } finally {
    isUpdating = before;
  }
}
