/** @jest-environment jsdom */

import { fireEvent, render, screen } from '@testing-library/react';
import { Rename } from './lib/rename';

const makeProps = () => ({
  isFree: jest.fn().mockReturnValue(true),
  onSave: jest.fn().mockResolvedValue(undefined),
  onCancel: jest.fn(),
});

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
  props.isFree.mockReturnValue(false);
  enter(props, 'Save');
  screen.getByText('taken');
  expect(props.onSave).not.toHaveBeenCalled();
});

test('shows why saving failed', async () => {
  const props = makeProps();
  props.onSave.mockRejectedValue(new Error('offline'));
  enter(props, 'Save');
  expect(await screen.findByText('offline')).toBeTruthy();
});

test('cancels', () => {
  const props = makeProps();
  enter(props, 'Cancel');
  expect(props.onCancel).toHaveBeenCalledTimes(1);
});
