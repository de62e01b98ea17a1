/// <reference lib="esnext.disposable" preserve="true" />

export { mapping } from './answers/mapping.js';
export { match } from './answers/match.js';
export { sequence } from './answers/sequence.js';
export { PASS, REMOVE, rejects, throws } from './answers/signals.js';
export { FakerError, type FakerErrorCode } from './base/errors.js';
export { configure } from './configure.js';
export { fakeEnv } from './env.js';
export { faker } from './faker.js';
export { fakeProps } from './props.js';
export { activeFakes, restoreAll, restoreEach } from './scopes/restore.js';
export { isolate, scope } from './scopes/scope.js';
export { withFakes } from './scopes/with-fakes.js';
export type { Call, FakeHandle, FakerOptions, Handle, PropsOptions } from './types.js';
