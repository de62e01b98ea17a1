// Some readers of a member keep a copy of what they read, as a named import does. Such a read is none by the code under
// test: it is off the record, and spends no answer.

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
