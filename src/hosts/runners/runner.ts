import type { Registry } from '../../base/registry.js';

/** What loads the project's modules, and so decides what the cure for a module that cannot be faked is. */
export interface Runner {
  /** Whether it is the one that runs the tests now. */
  isRunning(): boolean;
  /** Whether the project's modules are being opened. */
  isInstrumenting(registry: Registry | undefined): boolean;
  /** What to do if they are not. */
  readonly setupHint: string;
  /** Why one may be closed all the same, each with its cure. */
  readonly uninstrumentedCauses: string[];
  /** Which hooks to pass. It is left out where the hooks of node:test work. */
  readonly hooksAdvice?: string;
  /** What to use in place of `importAnew`, where Node's own loader is not at work. */
  readonly importAnewAlternative?: string;
}

/** A runner's `vi` or `jest`. */
export interface Mocker {
  fn(): { (): void; mock: { invocationCallOrder: number[] }; mockClear(): void };
}
