// With source maps, node:test merges the coverage of two instances of a module only if they are in different coverage
// files. Otherwise the last instance wins. So at exit we move each further instance into a file of its own.

import { onRealDisk } from '../../plugins/node/real-disk.js';

interface FunctionCoverage {
  ranges: [{ startOffset: number; endOffset: number; count: number }];
}

interface Coverage {
  result: { url: string; functions: FunctionCoverage[] }[];
  'source-map-cache'?: Record<string, unknown>;
}

const { readdirSync, readFileSync, writeFileSync } = process.getBuiltinModule('fs');
const { join, resolve } = process.getBuiltinModule('path');

export function splitCoverageAtExit(): void {
  const { NODE_V8_COVERAGE, NODE_TEST_CONTEXT } = process.env;
  if (!NODE_V8_COVERAGE || !NODE_TEST_CONTEXT || !process.sourceMapsEnabled) return;
  const folder = resolve(NODE_V8_COVERAGE);
  process.on('exit', () => onRealDisk(() => splitOwnFiles(folder)));
}

function splitOwnFiles(folder: string): void {
  process.getBuiltinModule('v8').takeCoverage();
  process.getBuiltinModule('v8').stopCoverage();
  const ownFiles = readdirSync(folder).filter((name) => name.startsWith(`coverage-${process.pid}-`));
  for (const name of ownFiles) splitFile(join(folder, name));
}

function splitFile(file: string): void {
  const coverage: Coverage = JSON.parse(readFileSync(file, 'utf8'));
  const sourceMaps = coverage['source-map-cache'] ?? {};
  const instanceCounts = new Map<string, number>();
  const parts: Required<Coverage>[] = [];
  const getId = (url: string, { ranges }: FunctionCoverage): string =>
    `${url} ${ranges[0].startOffset} ${ranges[0].endOffset}`;
  const wasCalled = ({ ranges }: FunctionCoverage): boolean => ranges[0].count > 0;
  const called = new Set(
    coverage.result.flatMap(({ url, functions }) => functions.filter(wasCalled).map((entry) => getId(url, entry))),
  );
  for (const script of coverage.result) {
    // An instance that never called a function would still mark its first line as uncovered.
    script.functions = script.functions.filter((entry) => wasCalled(entry) || !called.has(getId(script.url, entry)));
    const sourceMap = sourceMaps[script.url];
    const instance = sourceMap ? (instanceCounts.get(script.url) ?? 0) : 0;
    instanceCounts.set(script.url, instance + 1);
    parts[instance] ??= { result: [], 'source-map-cache': {} };
    parts[instance].result.push(script);
    parts[instance]['source-map-cache'][script.url] = sourceMap;
  }
  // node:test reads only files whose names end in a number.
  for (const [instance, part] of parts.entries()) {
    writeFileSync(instance ? file.replace(/\.json$/, `000${instance}.json`) : file, JSON.stringify(part));
  }
}
