import assert from 'node:assert/strict';
import { test } from 'node:test';
import { faker, scope } from 'fakethrough';
import { forbidLeaks, refuses } from '../support/helpers.js';

forbidLeaks();

test('with four arguments the second is a key, even if the third looks like options', () =>
  refuses(() => faker(class Client {}, 'defaults', { strict: true }, {}), 'MISSING_KEY'));

test('a static with the name of a React lifecycle method stays, on a class that is not a component', () =>
  scope(() => {
    class Store {
      static getDerivedStateFromProps = () => 'real';
      read() {}
    }
    const api = { Store };
    faker(api, 'Store', {});
    assert.equal(api.Store.getDerivedStateFromProps(), 'real');
  }));
