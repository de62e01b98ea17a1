/**
 * The answer that gives the caller a promise of `value`.
 *
 * @example
 * using read = faker(fs.promises, 'readFile', resolves('text'));
 */
export function resolves<Value = void>(value: Value): Promise<Awaited<Value>>;
export function resolves(): Promise<void>;
export async function resolves(value?: unknown): Promise<unknown> {
  return value;
}
