// What the library shows to code in other bundles, such as the guard. It is absent until the main entry has loaded.

export const LIVE_STATE: unique symbol = Symbol.for('fakethrough.state');

export interface LiveState {
  /**
   * Makes the open scope call `restore` when it ends. Returns a test for whether the running code may see that scope's
   * changes, or `undefined` if no scope is open.
   */
  addToScope(item: { restore(): void }): (() => boolean) | undefined;
  /** Explains why fakes did not handle the call that is running now. `names` are the builtin functions on the stack. */
  explainRealCall(names: string[]): string[];
}

export function getLiveState(): LiveState | undefined {
  return (globalThis as { [LIVE_STATE]?: LiveState })[LIVE_STATE];
}
