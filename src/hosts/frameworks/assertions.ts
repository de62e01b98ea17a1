// Is this error a complaint of an assertion or mock library? They share no class and may be of another
// realm, and their class names and files change from release to release. So an error is judged by
// what it carries and where it was raised, and any one sign is enough.

import { withFakesBypassed } from '../../base/bypass.js';
import { getStackFrames, hasFile } from '../../base/call-site.js';
import { get } from '../../base/primordials.js';
import { isObject } from '../../base/values.js';
import { getPackageName } from '../runners/packages.js';

/** A word in the name of a package, or of one of Node's own modules, that marks it as a test tool. */
const TOOL_WORD =
  /(^|[^a-z])(assert|ava|chai|expect|jasmine|should|sinon|test_runner|testdouble|tinyspy|vitest)(?![a-z])/;
/** Jest's other packages, such as its resolver, raise errors that any code may meet. */
const TOOL_NAME = /^(@hapi\/code|jest-(matcher-utils|mock|snapshot))$/;

/** These libraries cut their own frames from the stack of a plain error, so only its words are left. */
const ASSERTION_MESSAGES = [/^(.\[\d+m)*expect(.\[\d+m)*\(/, /^Invalid Chai property/];

export function isFailedAssertion(error: unknown): boolean {
  return (
    isObject(error) &&
    withFakesBypassed(() => hasMatcherFields(error) || hasAssertionName(error) || wasThrownByTestTool(error))
  );
}

/**
 * Reporters draw their diffs from these members, so libraries keep them. But an application's error may have them too.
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
  // The matchers of Bun are native.
  if (/ at to[A-Z]\w* \(unknown\)/.test(frames[0] ?? '')) return true;
  const framesWithFile = frames.filter(hasFile);
  // Sinon makes the error for a stub that was told to throw or reject. That is the fake's own, and no complaint.
  if (/( at |^)(\S*\.)?(exceptionCreator|rejects)[ @].*[\\/]sinon[\\/.]/.test(framesWithFile[0] ?? '')) return false;
  const sources = framesWithFile.map(getPackageName);
  // A tool may raise its errors through a helper package, so what the user's code has called counts too.
  const end = sources.findIndex((source) => source === undefined || source === 'fakethrough');
  const called = sources[end] === undefined ? sources[end - 1] : undefined;
  return [sources[0], called].some((source = '') => TOOL_WORD.test(source) || TOOL_NAME.test(source));
}
