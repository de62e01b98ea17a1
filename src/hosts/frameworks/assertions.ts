// Recognizes the errors of assertion and mock libraries. These errors share no class, may come from another realm, and
// change their names between releases.
// So we look at an error's fields, name, message and stack, and any one match is enough.

import { withFakesBypassed } from '../../base/bypass.js';
import { getStackFrames, hasFile } from '../../base/call-site.js';
import { get } from '../../base/primordials.js';
import { isObject } from '../../base/values.js';
import { getPackageName } from '../runners/packages.js';

/** A word in the name of a package, or of one of Node's own modules, that marks it as a test tool. */
const TOOL_WORD =
  /(^|[^a-z])(assert|ava|chai|expect|jasmine|should|sinon|test_runner|testdouble|tinyspy|vitest)(?![a-z])/;
/** Only these Jest packages count. Others, such as the resolver, throw errors that ordinary code can cause. */
const TOOL_NAME = /^(@hapi\/code|jest-(matcher-utils|mock|snapshot))$/;

/**
 * These libraries throw plain errors and remove their own frames from the stack, so only the message identifies them.
 */
const ASSERTION_MESSAGES = [/^(.\[\d+m)*expect(.\[\d+m)*\(/, /^Invalid Chai property/];

export function isFailedAssertion(error: unknown): boolean {
  return (
    isObject(error) &&
    withFakesBypassed(() => hasMatcherFields(error) || hasAssertionName(error) || wasThrownByTestTool(error))
  );
}

/**
 * Assertion libraries set `actual` and `expected` for the reporter's diff,
 * but an application's error may have them too.
 */
export function mayBeFailedAssertion(error: unknown): boolean {
  return isObject(error) && 'actual' in error && 'expected' in error;
}

function getString(owner: unknown, key: string): string {
  const text = isObject(owner) && get(owner, key);
  return typeof text === 'string' ? text : '';
}

function hasMatcherFields(error: object): boolean {
  return 'matcherResult' in error || 'matcherName' in error;
}

function hasAssertionName(error: object): boolean {
  const name = /(Assert(ion)?|Expect(ation)?|JestExtend|Unreachable)Error$/;
  if (name.test(getString(error, 'name')) || name.test(getString(get(error, 'constructor'), 'name'))) return true;
  return (
    getString(error, 'code') === 'ERR_ASSERTION' ||
    ASSERTION_MESSAGES.some((words) => words.test(getString(error, 'message')))
  );
}

function wasThrownByTestTool(error: object): boolean {
  const frames = getStackFrames(error);
  // Bun's matchers are native, so their frames have no file.
  if (/ at to[A-Z]\w* \(unknown\)/.test(frames[0] ?? '')) return true;
  const framesWithFile = frames.filter(hasFile);
  // Sinon creates the error for `stub.throws()` and `stub.rejects()`.
  // That is the fake's own error, not a failed assertion.
  if (/( at |^)(\S*\.)?(exceptionCreator|rejects)[ @].*[\\/]sinon[\\/.]/.test(framesWithFile[0] ?? '')) return false;
  const sources = framesWithFile.map(getPackageName);
  // A tool may throw from a helper package, so also check the package that the user's code called.
  const end = sources.findIndex((source) => source === undefined || source === 'fakethrough');
  const called = sources[end] === undefined ? sources[end - 1] : undefined;
  return [sources[0], called].some((source = '') => TOOL_WORD.test(source) || TOOL_NAME.test(source));
}
