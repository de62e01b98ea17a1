import * as library from 'fakethrough';
import check from './check.cjs';

it('its complaints are no decline', () =>
  check(library, [
    (text) => throwUnless(text).toBe('hello'),
    (text) => throwUnless(text).toHaveBeenCalled(),
    (text) => expect(text).toHaveBeenCalled(),
    async (text) => await throwUnlessAsync(Promise.resolve(text)).toBeRejected(),
  ]));
