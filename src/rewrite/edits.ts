// Changes to a source that leave every other token in its line and column.

/** The variable for an anonymous default export. `let default$$=` is exactly as wide as `export default`. */
export const DEFAULT = 'default$$';

/** Use this whenever a name, a path or any other string is written into generated code. */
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
