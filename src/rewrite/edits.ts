/** The variable given to a default export that has none. `let default$$=` is as wide as `export default`. */
export const DEFAULT = 'default$$';

/** The one way in which a name, a path or any other text is written into code. */
export const toLiteral: (value: unknown) => string = JSON.stringify;

export interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

export function applyEdits(source: string, edits: Edit[]): string {
  let result = '';
  let done = 0;
  for (const { start, end, text } of edits.sort((one, other) => one.start - other.start)) {
    result += source.slice(done, start) + text;
    done = end;
  }
  return result + source.slice(done);
}
