// The errors for a module whose stand-in is `REMOVE`. They match what Node throws for a module that is not installed.

import { isPath } from './plan.js';

const { fileURLToPath } = process.getBuiltinModule('url');

function unknownBuiltinError(specifier: string): Error {
  return Object.assign(new Error(`No such built-in module: ${specifier}`), { code: 'ERR_UNKNOWN_BUILTIN_MODULE' });
}

export function createRequireError(specifier: string, requireStack: string[]): Error {
  if (specifier.startsWith('node:')) return unknownBuiltinError(specifier);
  const message = `Cannot find module '${specifier}'\nRequire stack:\n- ${requireStack.join('\n- ')}`;
  return Object.assign(new Error(message), { code: 'MODULE_NOT_FOUND', requireStack });
}

export function createImportError(specifier: string, parentURL: string): Error {
  if (specifier.startsWith('node:')) return unknownBuiltinError(specifier);
  const missing = isPath(specifier)
    ? `module '${fileURLToPath(new URL(specifier, parentURL))}'`
    : `package '${/^(@[^/]+\/)?[^/]*/.exec(specifier)?.[0]}'`;
  const message = `Cannot find ${missing} imported from ${fileURLToPath(parentURL)}`;
  return Object.assign(new Error(message), { code: 'ERR_MODULE_NOT_FOUND' });
}
