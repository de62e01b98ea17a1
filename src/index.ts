/// <reference lib="esnext.disposable" preserve="true" />

import './install/live-state.js';

export { callsBack } from './answers/calls-back.js';
export { mapping } from './answers/mapping.js';
export { match } from './answers/match.js';
export { partial } from './answers/partial.js';
export { resolves } from './answers/resolves.js';
export { sequence } from './answers/sequence.js';
export { PASS, REMOVE, REST, rejects, throws } from './answers/signals.js';
export { clearAll } from './api/clear-all.js';
export { configure } from './api/configure.js';
export { fakeAll } from './api/fake-all.js';
export { fakeEnv } from './api/fake-env.js';
export { fakeFn } from './api/fake-fn.js';
export { fakeInstance } from './api/fake-instance.js';
export { fakeObject } from './api/fake-object.js';
export { fakeProps } from './api/fake-props.js';
export { faker } from './api/faker.js';
export { activeFakes, restoreAll, restoreEach } from './api/restore.js';
export { isolate, scope } from './api/scope.js';
export { withFakes } from './api/with-fakes.js';
export { FakerError, type FakerErrorCode } from './base/errors.js';
export { importAnew } from './import-anew/import-anew.js';
export { withOriginal } from './import-anew/stand-ins.js';
export type {
  Call,
  FakeFn,
  FakeHandle,
  FakeInstance,
  FakeObject,
  FakerOptions,
  Handle,
  PropsOptions,
} from './types.js';
