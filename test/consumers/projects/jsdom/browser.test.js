const { faker, fakeProps, mapping, restoreAll } = require('fakethrough');

afterEach(restoreAll);

test('a method of localStorage is faked, and that of sessionStorage is not', () => {
  const { getItem } = Storage.prototype;
  localStorage.setItem('kept', 'real');
  const handle = faker(localStorage, 'getItem', mapping({ theme: 'dark' }));
  const answers = [localStorage.getItem('theme'), localStorage.getItem('kept'), sessionStorage.getItem('theme')];
  expect([...answers, Object.keys(localStorage)]).toEqual(['dark', 'real', null, ['kept']]);
  handle.restore();
  expect(localStorage.getItem).toBe(getItem);
});

test('its items, and the whole of it, can be faked too', () => {
  const items = fakeProps(localStorage, { theme: 'dark' });
  faker(localStorage, 'theme', 'light').restore();
  expect(localStorage.getItem('theme')).toBe('dark');
  items.restore();
  expect(localStorage.getItem('theme')).toBe(null);
  faker(window, 'localStorage', { getItem: () => 'whole' });
  faker(navigator, 'language', 'fr');
  expect([localStorage.getItem('any'), navigator.language]).toEqual(['whole', 'fr']);
});

test('location is locked, and the error says why', () => {
  for (const attempt of [
    () => faker(window, 'location', {}),
    () => faker(location, 'reload', 1),
    () => fakeProps(location, { href: '' }),
  ]) {
    expect(attempt).toThrow(
      expect.objectContaining({
        code: 'LOCKED',
        message: expect.stringMatching(/cannot be redefined.*history\.pushState/),
      }),
    );
  }
});
