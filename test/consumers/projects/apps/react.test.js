import assert from 'node:assert/strict';
import { afterEach, beforeEach, test } from 'node:test';
import { fakeAll, fakeProps, faker, mapping, PASS, restoreEach, sequence } from 'fakethrough';
import { JSDOM } from 'jsdom';

const { window } = new JSDOM();
fakeProps(globalThis, { window, document: window.document });
const { Component, createElement: h, createRef, forwardRef, memo, Suspense, use, useState } = await import('react');
const { act, render } = await import('@testing-library/react');
restoreEach({ beforeEach, afterEach });

const shown = (type, props) => render(h(type, { label: 'L', ...props })).container.innerHTML;
const Real = () => h('i', null, 'real');
const Other = ({ label }) => h('u', null, useState(label)[0]);
class Classic extends Component {
  render() {
    return h('s', null, this.props.label);
  }
}
const forwarding = () => forwardRef((_, ref) => h('i', { ref }, 'real'));
const kinds = { memo: () => memo(Real), forwardRef: forwarding, 'memo(forwardRef)': () => memo(forwarding()) };

for (const [kind, make] of Object.entries(kinds)) {
  test(`a function fake stands for ${kind}, also where it was kept, and a decline renders the real one`, () => {
    const ui = { Badge: make() };
    const { Badge } = ui;
    const handle = faker(ui, 'Badge', ({ label }) => (label === 'L' ? h('b', null, useState(label)[0]) : PASS));
    assert.deepEqual([shown(Badge), shown(Badge, { label: 'other' })], ['<b>L</b>', '<i>real</i>']);
    assert.deepEqual(
      [handle.calls[0].args[0], handle.label, ui.Badge],
      [{ label: 'L' }, "faker(object, 'Badge')", Badge],
    );
    handle.restore();
    assert.equal(shown(Badge), '<i>real</i>');
    fakeAll(ui, { Badge: () => null });
    assert.equal(shown(Badge), '');
    faker(Badge, () => 'by itself');
    assert.equal(shown(Badge), 'by itself');
  });

  test(`on ${kind}, a component as the answer is shown`, () => {
    const ui = { Badge: make() };
    const ways = [
      ['<u>L</u>', () => faker(ui, 'Badge', () => Other)],
      ['<u>L</u>', () => faker(ui, 'Badge', mapping({}, memo(Other)))],
      ['<s>L</s>', () => faker(ui, 'Badge', () => Classic)],
      ['<s>L</s>', () => faker(ui, 'Badge', Classic)],
      ['<u>L</u>', () => faker(ui, 'Badge', memo(Other))],
      ['<u>L</u>', () => faker(ui, 'Badge', () => Other, { on: 'get' })],
      ['<u>L</u>', () => fakeProps(ui, { Badge: Other })],
    ];
    for (const [expected, install] of ways) {
      const handle = install();
      assert.equal(shown(ui.Badge), expected, `${install}`);
      handle.restore();
    }
  });
}

test('the fake of a forwardRef gets the ref', () => {
  const [ui, ref] = [{ Input: memo(forwarding()) }, createRef()];
  faker(ui, 'Input', (_, given) => h('input', { ref: given }));
  shown(ui.Input, { ref });
  assert.equal(ref.current.tagName, 'INPUT');
});

test('on a class component, a function is refused with cures that work, and a class or a constant is shown', () => {
  faker(console, 'error', undefined);
  const ui = { Classic, Memo: memo(Classic) };
  for (const key of ['Classic', 'Memo']) {
    for (const fake of [
      () => null,
      () => h('b'),
      function Stub() {
        return null;
      },
    ]) {
      const handle = faker(ui, key, fake);
      assert.throws(() => shown(ui[key]), { code: 'NO_EFFECT', message: /fakeProps.*Classic\.prototype, 'render'/ });
      handle.restore();
    }
  }
  faker(ui, 'Classic', sequence());
  assert.equal(shown(ui.Classic), '<s>L</s>');
  faker(ui, 'Classic', null);
  assert.equal(shown(ui.Classic), '');
  faker(
    ui,
    'Classic',
    class extends Component {
      render = () => 'class';
    },
  );
  assert.equal(shown(ui.Classic), 'class');
  fakeProps(ui, { Classic: Other });
  faker(Classic.prototype, 'render', 'method');
  assert.deepEqual([shown(ui.Classic), shown(Classic)], ['<u>L</u>', 'method']);
});

test('a fake that suspends has not declined', async () => {
  const never = new Promise(() => {});
  const suspend = () => {
    if (use) use(never);
    throw never;
  };
  const ui = { useData: () => 'real', Badge: memo(Real) };
  for (const key of Object.keys(ui)) faker(ui, key, suspend);
  for (const type of [() => ui.useData(), ui.Badge]) {
    const { container } = await act(async () => render(h(Suspense, { fallback: 'loading' }, h(type))));
    assert.equal(container.innerHTML, 'loading');
  }
});

test('the real life cycle of a class does not run on its fake, and does when that only watches', () => {
  class Counter extends Component {
    state = { count: 1 };
    static getDerivedStateFromProps = (_, { count }) => ({ count: count + 1 });
    render = () => this.state.count;
  }
  for (const [fake, expected] of [
    [Classic, '<s>L</s>'],
    ['fake', 'fake'],
    [PASS, '2'],
  ]) {
    const ui = { Counter };
    faker(ui, 'Counter', fake);
    assert.equal(shown(ui.Counter), expected);
  }
});

test('a component that a fake returns has hooks of its own', () => {
  const ui = { Badge: memo(Real) };
  const Twice = () => useState('A')[0] + useState('B')[0];
  faker(ui, 'Badge', ({ label }) => (label ? Other : Twice));
  const { container, rerender } = render(h(ui.Badge));
  assert.equal(container.innerHTML, 'AB');
  rerender(h(ui.Badge, { label: 'L' }));
  assert.equal(container.innerHTML, '<u>L</u>');
});
