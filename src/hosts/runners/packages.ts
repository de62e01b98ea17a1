/** Returns the package or builtin that a stack frame or a file belongs to, or `undefined` for project code. */
export function getPackageName(frame: string): string | undefined {
  const path = frame.replaceAll('\\', '/');
  // In a browser, Vite renames the packages that it has pre-bundled, and Vitest renames its own files.
  if (/\/__vitest\w*__\/|\/\.vite\/vitest\/.*deps\/\w+\.[\w-]{8}-[\w-]{8}\.js/.test(path)) return 'vitest';
  const bundled = /\/node_modules\/\.vite\/.*deps\/([\w@.-]+?)\.js/.exec(path);
  return (
    bundled?.[1] ?? /.*\/node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(path)?.[1] ?? /[ (]node:([\w/]+)/.exec(path)?.[1]
  );
}
