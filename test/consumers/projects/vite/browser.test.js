// @vitest-environment jsdom

import { faker, mapping, PASS, scope } from 'fakethrough';
import { expect, test } from 'vitest';

test('a function that jsdom lacks, and a setter of the document', () =>
  scope(() => {
    faker(window, 'matchMedia', mapping({ print: { matches: true } }), { on: 'call' });
    const title = faker(document, 'title', PASS, { on: 'set' });
    document.title = 'Orders';
    expect([window.matchMedia('print').matches, document.title]).toEqual([true, 'Orders']);
    expect(title.spy).toHaveBeenCalledWith('Orders');
  }));
