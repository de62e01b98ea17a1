import type { Registry } from '../../base/registry.js';

/** Describes a test runner, so that error messages can give advice that works in it. */
export interface Runner {
  /** True if this runner is running the tests now. */
  isRunning(): boolean;
  /** True if the register hook or a plugin is instrumenting the project's modules. */
  isInstrumenting(registry: Registry | undefined): boolean;
  /** Tells the user how to turn instrumenting on. */
  readonly setupHint: string;
  /** The reasons why a module may still not be instrumented, each with its fix. */
  readonly uninstrumentedCauses: string[];
  /** Tells the user which hooks to pass. It is omitted if the hooks of node:test work. */
  readonly hooksAdvice?: string;
  /** Tells the user what to use instead of `importAnew`. It is omitted if the runner uses Node's loader. */
  readonly importAnewAlternative?: string;
}

/** A runner's `vi` or `jest`. */
export interface Mocker {
  fn(): { (): void; mock: { invocationCallOrder: number[] }; mockClear(): void };
  spyOn(target: object, key: string): unknown;
}

/** The running test file, if it has a realm of its own. */
export interface TestFile {
  readonly mocker: Mocker;
  isOver(): boolean;
}
