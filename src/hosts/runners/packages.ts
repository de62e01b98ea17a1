/** The package, or the module of Node, that a frame or a file is in. The user's own code has none. */
export function getPackageName(frame: string): string | undefined {
  const path = frame.replaceAll('\\', '/');
  // Vite serves a page the packages that it has bundled, and Vitest its own code, under other names.
  if (/\/__vitest\w*__\/|\/\.vite\/vitest\/.*deps\/\w+\.[\w-]{8}-[\w-]{8}\.js/.test(path)) return 'vitest';
  const bundled = /\/node_modules\/\.vite\/.*deps\/([\w@.-]+?)\.js/.exec(path);
  return (
    bundled?.[1] ?? /.*\/node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(path)?.[1] ?? /[ (]node:([\w/]+)/.exec(path)?.[1]
  );
}
