// Handles faker(obj, 'send', …) when obj.send is already a jest.fn() or vi.fn(). Calls that the fake handles never
// reach that mock, so expect(obj.send).toHaveBeenCalled() would fail. The dummy therefore records every call itself.

import { withFakesBypassed } from '../base/bypass.js';
import { forEach, map } from '../base/collections.js';
import { type Descriptor, define, getDescriptor } from '../base/descriptor.js';
import { type AnyFunction, hasOwn, ownKeys } from '../base/primordials.js';
import { CallLog, type CallRecord, recordThrown } from '../core/calls/call-log.js';
import type { CallRecorder } from '../core/calls/fake.js';
import { createMockApi, getClearMarker, isRunnerMock } from '../hosts/frameworks/mocks.js';
import { getViObject } from '../hosts/runners/vitest.js';
import { createMockState } from './mock-state.js';
import { fakeFnLogs, trackLog } from './standalone-logs.js';

export function createMockRecorder(original: AnyFunction): CallRecorder | undefined {
  return isRunnerMock(original) ? new MockRecorder(original) : undefined;
}

class MockRecorder implements CallRecorder {
  private readonly log = trackLog(new CallLog());
  private clearMarker: unknown;
  /**
   * Vitest 5's `clearAllMocks()` skips a mock that was never called, and a call that a fake handles never reaches the
   * original mock. So each recorded call also calls this spare `vi.fn()`, which Vitest does clear.
   */
  private readonly spare = getViObject()?.fn();
  readonly mockFacade: AnyFunction = () => {};

  constructor(private readonly mock: AnyFunction) {
    const records = (): CallRecord[] => this.getCurrentLog().records;
    const fakeFnApi = {
      mock: createMockState(this.log, records, () => 'The dummy'),
      get calls() {
        return records();
      },
      get args() {
        return map(records(), ({ args }) => args);
      },
    };
    const api = fakeFnLogs.has(mock) ? fakeFnApi : createMockApi(mock, fakeFnApi.mock, records, () => this.log.clear());
    forEach(ownKeys(api), (key) => define(this.mockFacade, key, getDescriptor(api, key) as Descriptor));
  }

  overrides(key: PropertyKey): boolean {
    return key !== 'name' && key !== 'length' && hasOwn(this.mockFacade, key);
  }

  record(thisArg: unknown, args: unknown[], isNew: boolean, run: () => unknown): unknown {
    const log = this.getCurrentLog();
    if (this.spare && log.records.length === 0) withFakesBypassed(this.spare);
    const record = log.add(args, thisArg, isNew, false);
    try {
      record.result = run();
      return record.result;
    } catch (error) {
      delete record.result;
      recordThrown(record, 'error', error);
      throw error;
    }
  }

  /** Returns the log, after clearing it if the original mock has been cleared. */
  private getCurrentLog(): CallLog {
    const ownLog = fakeFnLogs.get(this.mock);
    const clearMarker = ownLog?.clearCount ?? getClearMarker(this.mock);
    // The runner does not clear a `fakeFn`, nor the mock of another library.
    const isSpareCleared = !ownLog && !!clearMarker && this.spare?.mock.invocationCallOrder.length === 0;
    if (clearMarker !== this.clearMarker || isSpareCleared) this.log.clear();
    this.clearMarker = clearMarker;
    return this.log;
  }
}
