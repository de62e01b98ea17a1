/** @jest-environment jsdom */

import { fireEvent, render, screen } from '@testing-library/react';
import { fakeFn, rejects, resolves } from 'fakethrough';
import { Rename } from './lib/rename';

const makeProps = () => ({ isFree: fakeFn(true), onSave: fakeFn(resolves()), onCancel: fakeFn() });

function enter(props: ReturnType<typeof makeProps>, button: string) {
  render(<Rename {...props} />);
  fireEvent.change(screen.getByRole('textbox'), { target: { value: 'tea' } });
  fireEvent.click(screen.getByText(button));
}

test('saves a free name', () => {
  const props = makeProps();
  enter(props, 'Save');
  expect(props.onSave).toHaveBeenCalledWith('tea');
});

test('refuses a name that is taken', () => {
  const props = makeProps();
  props.isFree.answer(false);
  enter(props, 'Save');
  screen.getByText('taken');
  expect(props.onSave).not.toHaveBeenCalled();
});

test('shows why saving failed', async () => {
  const props = makeProps();
  props.onSave.answer(rejects(new Error('offline')));
  enter(props, 'Save');
  expect(await screen.findByText('offline')).toBeTruthy();
});

test('cancels', () => {
  const props = makeProps();
  enter(props, 'Cancel');
  expect(props.onCancel).toHaveBeenCalledTimes(1);
});
