// Validates the rules of `guard` and `allow`, and matches effects against them.

import { badArgumentError, FakerError } from '../base/errors.js';
import { getTypeTag } from '../base/primordials.js';
import { isRecord } from '../base/values.js';
import { isCommandAllowed } from './commands.js';
import { type ConnectEffect, type Effect, isLoopback, type WriteEffect } from './effect.js';
import { type Folders, isInside, toPortablePath } from './folders.js';

/**
 * The side effects that tests may have. `true` allows every effect of that kind.
 *
 * @example
 * const rules: Rules = { write: ['out'], spawn: ['git status'], connect: ['localhost:5432'] };
 */
export interface Rules {
  /** Files and folders, with everything inside them. A relative path starts at the project's folder. */
  write?: boolean | readonly (string | RegExp)[] | undefined;
  /** The start of a command line, in whole words. A RegExp is tested against the whole line. */
  spawn?: boolean | readonly (string | RegExp)[] | undefined;
  /** `'host'`, `'host:port'`, the path of a socket, or `'loopback'`. */
  connect?: boolean | readonly string[] | undefined;
  /** Process ids. */
  signal?: boolean | readonly number[] | undefined;
}

const SOCKET_PATH = /^(\.{0,2}\/|\\\\|\0)/;
const HOST_AND_PORT = /^(?:\[([\da-f:.]+)\]|([\w.-]+))(?::(\d+))?$|^([\da-f]*:[\da-f]*:[\da-f:.]*)$/i;

function parseHost(entry: string): { host: string; port: number | undefined } | undefined {
  const [, bracketed, name, port, bareIpv6] = HOST_AND_PORT.exec(entry) ?? [];
  const host = bracketed ?? name ?? bareIpv6;
  const isValidPort = port === undefined || (Number(port) > 0 && Number(port) < 2 ** 16);
  // A bare number is a port that lacks its host.
  return host && isValidPort && !/^\d+$/.test(host) ? { host, port: port ? Number(port) : undefined } : undefined;
}

function isTextOrPattern(entry: unknown): boolean {
  return typeof entry === 'string' ? entry.trim() !== '' : getTypeTag(entry) === '[object RegExp]';
}

const KINDS: Record<keyof Rules, { expected: string; accepts(entry: unknown): boolean }> = {
  write: { expected: "paths or RegExps, as in ['out']", accepts: isTextOrPattern },
  spawn: { expected: "commands or RegExps, as in ['git status']", accepts: isTextOrPattern },
  connect: {
    expected: "'host', 'host:port', 'loopback' or socket paths, as in ['localhost:5432']",
    accepts: (entry) => typeof entry === 'string' && (SOCKET_PATH.test(entry) || !!parseHost(entry)),
  },
  signal: { expected: 'process ids, as in [1234]', accepts: Number.isInteger },
};

/** Returns a copy of the rules, or throws. `options` are further keys that may be `true` or `false`. */
export function readRules(caller: string, given: unknown, options: string[] = []): Rules {
  if (!isRecord(given)) throw badArgumentError(caller, "its rules as an object, like { write: ['out'] }", given);
  const known = [...Object.keys(KINDS), ...options];
  const entries = Object.entries(given).map(([name, value]) => {
    if (!known.includes(name)) {
      throw new FakerError('INVALID_ARGUMENT', `${caller} has no rule '${name}'. It accepts ${known.join(', ')}.`);
    }
    if (value === undefined || typeof value === 'boolean') return [name, value];
    if (options.includes(name)) throw badArgumentError(caller, `true or false as the option '${name}'`, value);
    const { expected, accepts } = KINDS[name as keyof Rules];
    if (!Array.isArray(value)) throw badArgumentError(caller, `'${name}' to be true or an array of ${expected}`, value);
    const invalid = value.findIndex((entry) => !accepts(entry));
    if (invalid >= 0)
      throw badArgumentError(
        caller,
        `the entries of '${name}' to be ${expected}, also at index ${invalid}`,
        value[invalid],
      );
    return [name, [...value]];
  });
  return Object.fromEntries(entries);
}

/** One set of rules, or several merged. A shell script may need commands from more than one set. */
export class RuleMatcher {
  /** Maps each path in a rule to its resolved form. */
  private readonly resolved = new Map<string, string>();

  constructor(private readonly folders: Folders) {}

  isAllowed(effect: Effect, ruleSets: Rules[]): boolean {
    if (effect.kind === 'write' && this.folders.isAllowedByDefault(effect)) return true;
    const values = ruleSets.map((rules) => rules[effect.kind]);
    if (values.includes(true)) return true;
    const entries = values.flatMap((value) => (value || []) as never[]);
    if (effect.kind === 'write') return entries.some((entry) => this.allowsWrite(entry, effect));
    if (effect.kind === 'spawn') return isCommandAllowed(effect.words, entries);
    if (effect.kind === 'signal') return entries.some((pid) => pid === effect.pid || pid === -effect.pid);
    const isAllowed = (target: ConnectEffect): boolean => entries.some((entry) => this.allowsConnection(entry, target));
    return isAllowed(effect) || !!effect.servers?.every(isAllowed);
  }

  private resolve(path: string): string {
    if (!this.resolved.has(path)) this.resolved.set(path, this.folders.resolveRule(path));
    return this.resolved.get(path) as string;
  }

  private allowsWrite(entry: string | RegExp, { path, action }: WriteEffect): boolean {
    if (typeof entry !== 'string') return path.search(entry) >= 0 || toPortablePath(path).search(entry) >= 0;
    // Code that may write to a/b/c must also be able to create the folder a/b.
    return isInside(path, this.resolve(entry)) || (action === 'create' && isInside(this.resolve(entry), path));
  }

  private allowsConnection(entry: string, { host, address = host, port }: ConnectEffect): boolean {
    if (entry === 'loopback') return isLoopback(address);
    if (SOCKET_PATH.test(entry)) return entry === host || this.resolve(entry) === host;
    const rule = parseHost(entry);
    const isSameHost = [host, address].some((name) => getCanonicalHost(name) === getCanonicalHost(rule?.host ?? ''));
    // A lookup has no port. It is allowed if any port of that host is.
    return isSameHost && (rule?.port === undefined || port === undefined || rule.port === port);
  }
}

function getCanonicalHost(name: string): string {
  return /^(::1|(::ffff:)?127\.0\.0\.1)$/.test(name) ? 'localhost' : name.toLowerCase();
}
