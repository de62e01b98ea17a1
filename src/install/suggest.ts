import { formatValue } from '../hosts/runtime/current-host.js';

/** Returns " Did you mean …?" with the closest name, or an empty string if no name is close. */
export function suggest(wrong: PropertyKey, names: readonly PropertyKey[]): string {
  const wanted = String(wrong).toLowerCase();
  let best: string | undefined;
  let bestDistance = Math.max(2, wanted.length / 3) + 0.1;
  for (const name of names) {
    if (typeof name !== 'string' || name === wrong || Math.abs(name.length - wanted.length) >= bestDistance) continue;
    const edits = editDistance(wanted, name.toLowerCase());
    if (edits < bestDistance) [best, bestDistance] = [name, edits];
  }
  return best === undefined ? '' : ` Did you mean ${formatValue(best)}?`;
}

function editDistance(from: string, to: string): number {
  let row = Array.from({ length: to.length + 1 }, (_, index) => index);
  for (let line = 0; line < from.length; line++) {
    const next = [line + 1];
    for (let column = 0; column < to.length; column++) {
      const swap = (row[column] as number) + (from[line] === to[column] ? 0 : 1);
      next.push(Math.min(swap, (row[column + 1] as number) + 1, (next[column] as number) + 1));
    }
    row = next;
  }
  return row[to.length] as number;
}
