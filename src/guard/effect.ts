// The interface between the two halves of the guard. The interceptors run once for each process, in Node's own realm.
// The session runs in the realm of the tests, and decides what is allowed.

export interface WriteEffect {
  readonly kind: 'write';
  /** For the message, such as "delete". */
  readonly action: string;
  /** The absolute path, with links resolved. */
  readonly path: string;
  /** True if the call would delete a file that does not exist. */
  readonly isMissing?: boolean;
}

export interface SpawnEffect {
  readonly kind: 'spawn';
  /** The program, followed by its arguments. */
  readonly words: string[];
}

export interface ConnectEffect {
  readonly kind: 'connect';
  readonly action: string;
  /** The name that the code used, or the path of a socket. */
  readonly host: string;
  /** The IP address that `host` resolved to. */
  readonly address?: string;
  /** A socket's path and a DNS lookup have no port. */
  readonly port?: number | undefined;
  /** For a DNS query: the servers that it goes to. Allowing all of them allows the query. */
  readonly servers?: ConnectEffect[];
}

export interface SignalEffect {
  readonly kind: 'signal';
  readonly pid: number;
}

export type Effect = WriteEffect | SpawnEffect | ConnectEffect | SignalEffect;

/** Lists the effects of a call. It is a function, so that the session can run it while fakes are bypassed. */
export type FindEffects = () => Effect[];

export interface Listener {
  /** Returns true if the call must not happen. */
  shouldBlock(findEffects: FindEffects): boolean;
  /** Remembers the caller of `name`, a function whose effects come later, when the caller has left the stack. */
  noteCaller(name: string, findEffects: FindEffects): void;
  /** Called for a write whose path Node hides, and which therefore happens unchecked. */
  noteUncheckedWrite?(): void;
}

export interface Interceptors {
  /** Replaces the listener. It is held weakly, so that Jest can free the realm of a finished test file. */
  setListener(listener: Listener): void;
  /** Returns the absolute path with all links resolved, even if the file does not exist. */
  resolvePath(path: string): string;
  /** Wraps the `fetch` of a realm, unless it is wrapped already. */
  watchFetch(realm: { fetch?: unknown }): void;
}

export function isLoopback(address: string): boolean {
  return /^(localhost|::1|(::ffff:)?127\.\d+\.\d+\.\d+)$/i.test(address);
}
