export function now() {
  return 'real';
}

export const stamp = () => `at ${now()}`;
export const unused = () => (now() ? 1 : 2);

export default () => 'real';
