// Caches the edits for each source on disk. An entry contains the build, the request, the source, and the edits twice.
// String comparisons can therefore detect a stale or damaged entry, and no process has to load `node:crypto`.

import { BUILD } from '../base/build.js';
import type { Edit } from '../rewrite/edits.js';
import { getPossibleKinds } from '../rewrite/kinds.js';
import type { RewriteRequest } from '../rewrite/request.js';
import { findEditsSealed } from './sealed-rewriter.js';

// Captured at load time, so that no stub sees these calls.
const { mkdirSync, readdirSync, readFileSync, renameSync, statSync, unlinkSync, writeFileSync } =
  process.getBuiltinModule('fs');
const { parse, stringify } = JSON;
const { imul, random } = Math;

const MAX_BYTES = 256 * 2 ** 20;
/** The folder's size is checked about once each time this many bytes have been written. */
const MEASURE_EVERY = 8 * 2 ** 20;
const BLOCK = 4096;

function findFolder(): string | undefined {
  const modules = /^.*?[\\/]node_modules[\\/]/s.exec(process.getBuiltinModule('url').fileURLToPath(import.meta.url));
  return modules && process.env.FAKETHROUGH_CACHE !== '0' ? `${modules[0]}.cache/fakethrough/` : undefined;
}

const folder = findFolder();
let isWritable = true;

/** Stands for the query of a URL in an entry, so that all reloads of a module share that entry. */
const ANY_QUERY = '?fakethrough-any-query';

export function getCachedEdits(source: string, request: RewriteRequest): Edit[] {
  const kinds = getPossibleKinds(source, request);
  if (!kinds.module && !kinds.script) return [];
  const [, file, query = ''] = /^(file:[^?#]*)(.*)/s.exec(request.url ?? '') ?? [];
  if (!file) return findOrMakeEdits(source, request);
  // The URL ends up inside one or two string literals.
  const safeQuery = query.replace(/["\\]/g, encodeURIComponent);
  const edits = findOrMakeEdits(source, { ...request, url: file + ANY_QUERY });
  return edits.map((edit) => ({ ...edit, text: edit.text.replace(ANY_QUERY, () => safeQuery) }));
}

/** A module that is loaded twice will probably be loaded often, so its edits stay in memory. Others have `undefined`. */
const reloaded = new Map<string, { source: string; edits: Edit[] } | undefined>();

function findOrMakeEdits(source: string, request: RewriteRequest): Edit[] {
  const key = `${stringify(request)}\n`;
  const known = reloaded.get(key);
  if (known?.source === source) return known.edits;
  const edits = readOrMakeEdits(source, request, key);
  reloaded.set(key, reloaded.has(key) ? { source, edits } : undefined);
  return edits;
}

function readOrMakeEdits(source: string, request: RewriteRequest, key: string): Edit[] {
  if (!folder) return findEditsSealed(source, request);
  const slot = hashKey(key);
  const file = folder + slot.toString(36);
  const known = read(file, BUILD + key, source);
  if (known) return known;
  const edits = findEditsSealed(source, request);
  if (isWritable) write(folder, file, BUILD + key + source + stringify(edits).repeat(2), slot);
  return edits;
}

/** FNV-1a. A collision is harmless: the two entries overwrite each other. */
function hashKey(key: string): number {
  let hash = 0x811c9dc5;
  for (let at = 0; at < key.length; at++) hash = imul(hash ^ key.charCodeAt(at), 0x01000193);
  return hash >>> 0;
}

function read(file: string, head: string, source: string): Edit[] | undefined {
  try {
    const entry = readFileSync(file, 'utf8');
    const start = head.length + source.length;
    const edits = entry.slice(start, (start + entry.length) / 2);
    const isWhole = entry.slice(start + edits.length) === edits;
    return isWhole && entry.startsWith(head) && entry.slice(head.length, start) === source ? parse(edits) : undefined;
  } catch {
    return undefined;
  }
}

function write(directory: string, file: string, entry: string, slot: number): void {
  try {
    mkdirSync(directory, { recursive: true });
    if (slot % MEASURE_EVERY < Math.max(entry.length, BLOCK)) emptyIfFull(directory);
    // Write and then rename, so that no other process or thread reads a partial entry.
    const temporary = `${file}.${process.pid}.${random()}`;
    // An entry holds its source, which may be a secret, so only its owner may read it.
    writeFileSync(temporary, entry, { encoding: 'utf8', flag: 'wx', mode: 0o600 });
    renameSync(temporary, file);
  } catch {
    isWritable = false;
  }
}

function emptyIfFull(directory: string): void {
  const files = readdirSync(directory).map((name) => directory + name);
  const sizes = files.map((file) => Math.max(statSync(file, { throwIfNoEntry: false })?.size ?? 0, BLOCK));
  if (sizes.reduce((sum, size) => sum + size, 0) > MAX_BYTES) for (const file of files) unlinkSync(file);
}
