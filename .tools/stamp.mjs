// Tells whether dist/ was built from the current source.

import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const root = join(import.meta.dirname, '..');

/** The build writes the hash of its sources to this file. */
export const STAMP = join(root, 'dist/source-hash.txt');

export function hashSources() {
  const names = readdirSync(join(root, 'src'), { recursive: true }).filter((name) => name.endsWith('.ts'));
  // Windows lists paths with backslashes, which sort differently.
  const paths = names.map((name) => `src/${name.replaceAll('\\', '/')}`).sort();
  const hash = createHash('sha256');
  for (const path of [...paths, '.tools/build.mjs', 'package.json']) hash.update(readFileSync(join(root, path)));
  return hash.digest('hex').slice(0, 12);
}

export function isBuildCurrent() {
  return existsSync(STAMP) && readFileSync(STAMP, 'utf8') === hashSources();
}
