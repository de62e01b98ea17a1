// What the bundler starts from: the exports of `index.ts`, taken from the first copy that was loaded.

import { firstLoaded } from './base/shared.js';
import * as library from './index.js';

// The local names differ from those in the library, or the bundler would rename its functions.
const {
  FakerError: _FakerError,
  PASS: _PASS,
  REMOVE: _REMOVE,
  activeFakes: _activeFakes,
  callsBack: _callsBack,
  configure: _configure,
  fakeAll: _fakeAll,
  fakeEnv: _fakeEnv,
  fakeProps: _fakeProps,
  faker: _faker,
  isolate: _isolate,
  mapping: _mapping,
  match: _match,
  partial: _partial,
  rejects: _rejects,
  resolves: _resolves,
  restoreAll: _restoreAll,
  restoreEach: _restoreEach,
  scope: _scope,
  sequence: _sequence,
  throws: _throws,
  withFakes: _withFakes,
} = firstLoaded(library);

export {
  _activeFakes as activeFakes,
  _callsBack as callsBack,
  _configure as configure,
  _FakerError as FakerError,
  _fakeAll as fakeAll,
  _fakeEnv as fakeEnv,
  _fakeProps as fakeProps,
  _faker as faker,
  _isolate as isolate,
  _mapping as mapping,
  _match as match,
  _PASS as PASS,
  _partial as partial,
  _REMOVE as REMOVE,
  _rejects as rejects,
  _resolves as resolves,
  _restoreAll as restoreAll,
  _restoreEach as restoreEach,
  _scope as scope,
  _sequence as sequence,
  _throws as throws,
  _withFakes as withFakes,
};
