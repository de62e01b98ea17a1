// Matches a `spawn` rule against a command line, which may be a shell script of several commands.

import { nativeProcess } from '../hosts/runtime/native.js';

const IS_WINDOWS = nativeProcess?.platform === 'win32';
const SHELL = /^(sh|bash|dash|zsh|ksh|cmd)$/;
/** A word with its quotes, or an operator. On Windows, a backslash is part of a path and single quotes are plain text. */
const TOKEN = IS_WINDOWS
  ? /(?:"[^"]*"|[^\s"&|<>()])+|\n|\S/g
  : /(?:'[^']*'|"(?:\\.|[^"\\])*"|\\.|[^\s'"\\;&|<>()])+|\n|\S/gs;
const HARMLESS_REDIRECT = /\s\d?>(&\d|\s*(\/dev\/null|nul))(?=$|[\s;&|])/gi;

/** Returns the name of a program without its folder. On Windows it also drops the extension and the case. */
export function getProgramName(path: string): string {
  const name = path.replace(/^.*[\\/]/s, '');
  return IS_WINDOWS ? name.toLowerCase().replace(/\.(exe|cmd|bat)$/, '') : name;
}

/** Returns the script, if these words are how `exec` runs one: `sh -c script` or `cmd /d /s /c "script"`. */
function getScript(words: string[]): string | undefined {
  const flags = words.slice(1, -1).join(' ');
  if (!SHELL.test(getProgramName(words[0] as string))) return undefined;
  if (flags === '-c') return words.at(-1);
  return flags === '/d /s /c' ? words.at(-1)?.replace(/^"(.*)"$/s, '$1') : undefined;
}

/** Returns the command line as the code wrote it. */
export function formatCommand(words: string[]): string {
  return getScript(words) ?? words.join(' ');
}

/** Returns the commands that a script runs, or `undefined` if it redirects to a file or computes a command. */
function splitScript(script: string): string[][] | undefined {
  const commands: string[][] = [[]];
  for (const token of script.replace(HARMLESS_REDIRECT, '').match(TOKEN) ?? []) {
    // A command substitution also works inside double quotes.
    const expanded = token.replace(/("(?:\\.|[^"\\])*")|'[^']*'/gs, '$1');
    if (/^[<>()'"\\]$/.test(token) || /`|\$\(/.test(expanded)) return undefined;
    if (/^[;&|\n]$/.test(token)) commands.push([]);
    else commands.at(-1)?.push(token.replace(/"([^"]*)"|'([^']*)'/g, '$1$2'));
  }
  return commands.filter((command) => command.length > 0);
}

/** Returns every command that these words would run, or `undefined` if that cannot be known. */
export function listCommands(words: string[]): string[][] | undefined {
  const script = getScript(words);
  return script === undefined ? [words] : splitScript(script);
}

function startsWithRule(words: string[], rule: string): boolean {
  const [program = '', ...rest] = words;
  // A rule may name the program with its folder or without. A path may contain spaces, so compare the joined text.
  return [program, getProgramName(program), program.replace(/^.*[\\/]/s, '')].some((name) =>
    `${[name, ...rest].join(' ')} `.startsWith(`${rule} `),
  );
}

export function isCommandAllowed(words: string[], rules: (string | RegExp)[]): boolean {
  const line = formatCommand(words);
  const prefixes = rules.filter((rule) => typeof rule === 'string');
  const isAllowed = (command: string[]): boolean => prefixes.some((rule) => startsWithRule(command, rule));
  if (rules.some((rule) => (typeof rule === 'string' ? rule === line : line.search(rule) >= 0))) return true;
  return isAllowed(words) || !!listCommands(words)?.every(isAllowed);
}
