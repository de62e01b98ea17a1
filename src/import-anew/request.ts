// What `importAnew` passes to its other half, which is part of the register hook.

import type { FakerErrorCode } from '../base/errors.js';

export type StandIn =
  /** Replaces the whole module. */
  | { readonly kind: 'whole'; readonly exports: unknown }
  /** From `withOriginal`. `defaultProperties` is set for `withOriginal({ default: withOriginal({ … }) })`. */
  | { readonly kind: 'partial'; readonly exports: object; readonly defaultProperties: object | undefined }
  /** From `REMOVE`. */
  | { readonly kind: 'removed' };

export interface ReloadRequest {
  readonly load: () => unknown;
  /** True if `load` has an `import()` that a compiler has turned into a `require` in a microtask. */
  readonly requiresInMicrotask: boolean;
  readonly standIns: { readonly specifier: string; readonly standIn: StandIn }[];
  readonly shallow: boolean;
  readonly packages: readonly string[];
  /** The URL of the file that called `importAnew`. */
  readonly caller: string;
  /** The URLs of the modules that have a fake in place. They stay shared, since a new instance would lose the fake. */
  readonly fakedFiles: string[];
  createError(code: FakerErrorCode, message: string): Error;
  warn(code: string, message: string): void;
}

export type Reloader = (request: ReloadRequest) => unknown;
