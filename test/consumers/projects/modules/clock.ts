export function now(): string {
  return 'real';
}

export function stamp(): string {
  return `at ${now()}`;
}
