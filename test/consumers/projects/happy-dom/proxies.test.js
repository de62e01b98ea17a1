import assert from 'node:assert/strict';
import { test } from 'node:test';
import { fakeProps, faker, isolate, mapping, scope } from 'fakethrough';
import { Window } from 'happy-dom';

const { document, localStorage, sessionStorage } = new Window();
document.body.innerHTML = '<form class="real" style="color: red"><input name="user"></form>';
const form = document.body.firstChild;
localStorage.setItem('kept', 'real');

const methods = [
  [localStorage, 'getItem', 'kept'],
  [form.classList, 'contains', 'real'],
  [form.style, 'getPropertyValue', 'color'],
  [form.children, 'namedItem', 'user'],
  [form.childNodes, 'item', 0],
  [form, 'getAttribute', 'class'],
];

for (const [target, key, argument] of methods) {
  test(`${key} is faked, falls through and comes back`, () => {
    for (const open of [scope, isolate, scope]) {
      const inside = open(() => {
        faker(target, key, mapping({ older: 1 }));
        faker(target, key, mapping({ newer: 2 }));
        return [target[key]('older'), target[key]('newer'), target[key](argument)];
      });
      assert.ok(inside[0] === 1 && inside[1] === 2 && inside[2] && inside[2] === target[key](argument));
      assert.ok(!target[key]('older'));
    }
  });
}

test('a getter and an item come back, and another Storage stays real', () => {
  scope(() => {
    faker(localStorage, 'length', 9);
    faker(localStorage, 'getItem', 'fake');
    faker(form.style, 'cssText', 'fake');
    fakeProps(localStorage, { theme: 'dark' });
    faker(localStorage, 'kept', 'fake');
    const seen = [localStorage.length, form.style.cssText, { ...localStorage }, sessionStorage.getItem('kept')];
    assert.deepEqual(seen, [9, 'fake', { kept: 'fake', theme: 'dark' }, null]);
  });
  localStorage.setItem('later', 'real');
  assert.deepEqual([localStorage.length, form.style.cssText, localStorage.kept], [2, 'color: red;', 'real']);
});
