// Intercepts connections, datagrams and DNS in Node's native handles, below `net`, `tls`, `http`, `fetch` and `dgram`.

import { type ConnectEffect, isLoopback } from '../effect.js';
import { isOwnServer, isOwnSocket, type Protocol, resolveSocketPath, trackOwnServers } from './own-servers.js';
import {
  getBinding,
  getErrorNumber,
  type Internal,
  noteCaller,
  PROCEED,
  patch,
  patchPublic,
  shouldBlock,
} from './patch.js';

export function interceptNetwork(): void {
  trackOwnServers();
  interceptSockets();
  interceptLookups();
  interceptQueries();
  // A socket connects after a DNS lookup or on the next tick, when its caller is no longer on the stack.
  patchPublic(process.getBuiltinModule('net').Socket.prototype, 'connect', {
    before(args) {
      noteCaller('connect', () => {
        // `net.connect` passes its arguments on as one array.
        const [first, second] = Array.isArray(args[0]) ? args[0] : args;
        const { host, port } = typeof first === 'object' ? (first ?? {}) : { host: second, port: first };
        const name = typeof host === 'string' && host ? host : 'localhost';
        return Number(port) ? findConnection('tcp', name, name, Number(port)) : [];
      });
      return PROCEED;
    },
  });
}

/** A native handle reports a failure by returning an error number. */
function failIfBlocked(findEffects: () => ConnectEffect[], code = 'EACCES'): unknown {
  return shouldBlock(findEffects) ? getErrorNumber(code) : PROCEED;
}

function findConnection(protocol: Protocol, host: string, address: string, port: number): ConnectEffect[] {
  if (isOwnServer(protocol, address === 'localhost' ? '127.0.0.1' : address, port)) return [];
  return [{ kind: 'connect', action: protocol === 'tcp' ? 'connect to' : 'send UDP to', host, address, port }];
}

/** Returns the host name that the socket of this handle has looked up, if any. */
function getHostName(handle: Internal): string | undefined {
  const owner = Object.getOwnPropertySymbols(handle).find(({ description }) => description === 'owner_symbol');
  return (owner && handle[owner]?._host) || undefined;
}

function interceptSockets(): void {
  const connectTcp = (args: Internal[], handle: Internal): unknown => {
    let isWrongFamily = false;
    const result = failIfBlocked(() => {
      const [, address, port] = args;
      const host = getHostName(handle) ?? address;
      const effects = findConnection('tcp', host, address, port);
      // `localhost` has two addresses. If our server is on the other one, refuse this attempt, and Node tries that one.
      const otherAddress = address === '::1' ? '127.0.0.1' : '::1';
      isWrongFamily =
        effects.length > 0 && host !== address && isLoopback(address) && isOwnServer('tcp', otherAddress, port);
      return isWrongFamily ? [] : effects;
    });
    return isWrongFamily ? getErrorNumber('ECONNREFUSED') : result;
  };
  const checkUdp = (address: string, port: number): unknown =>
    failIfBlocked(() => findConnection('udp', address, address, port));
  const { TCP } = getBinding('tcp_wrap');
  const { UDP } = getBinding('udp_wrap');
  for (const family of ['', '6']) {
    patch(TCP.prototype, `connect${family}`, { before: connectTcp });
    patch(UDP.prototype, `connect${family}`, { before: (args) => checkUdp(args[0], args[1]) });
    // A connected socket sends without an address, and was checked when it connected.
    patch(UDP.prototype, `send${family}`, {
      before: (args) => (args.length > 4 ? checkUdp(args[4], args[3]) : PROCEED),
    });
  }
  patch(getBinding('pipe_wrap').Pipe.prototype, 'connect', {
    before: (args) =>
      failIfBlocked(() => {
        const path = resolveSocketPath(args[1]);
        return isOwnSocket(path) ? [] : [{ kind: 'connect', action: 'connect to', host: path }];
      }),
  });
}

function findLookup(host: string): ConnectEffect[] {
  return host.toLowerCase() === 'localhost' ? [] : [{ kind: 'connect', action: 'look up', host }];
}

/** Handles `dns.lookup` and `dns.lookupService`, which ask the system. */
function interceptLookups(): void {
  const cares = getBinding('cares_wrap');
  for (const name of ['getaddrinfo', 'getnameinfo']) {
    patch(cares, name, { before: (args) => failIfBlocked(() => findLookup(args[1]), 'EAI_NONAME') });
  }
  // If `dns/promises` has loaded already, it has its own references to those two functions. Just before it calls one, it
  // assigns `reject` to the request, and an error thrown there rejects its promise.
  if (!(process as Internal).moduleLoadList.includes('NativeModule internal/dns/promises')) return;
  for (const { prototype } of [cares.GetAddrInfoReqWrap, cares.GetNameInfoReqWrap]) {
    Object.defineProperty(prototype, 'reject', {
      set(value) {
        const { hostname } = this;
        if (shouldBlock(() => findLookup(hostname))) {
          throw Object.assign(new Error(`getaddrinfo ENOTFOUND ${hostname}`), { code: 'ENOTFOUND', hostname });
        }
        Object.defineProperty(this, 'reject', { value });
      },
    });
  }
}

/** Handles `dns.resolve` and the like, which send a query to the resolver's servers. */
function interceptQueries(): void {
  const { prototype } = getBinding('cares_wrap').ChannelWrap;
  const before = (args: Internal[], channel: Internal): unknown =>
    failIfBlocked(() => {
      const all: [string, number][] = channel.getServers();
      const servers = all.flatMap(([address, port]) => findConnection('udp', address, address, port || 53));
      return servers.length > 0 ? [{ kind: 'connect', action: 'look up', host: args[1], servers }] : [];
    });
  for (const name of Object.getOwnPropertyNames(prototype)) {
    if (name.startsWith('query') || name === 'getHostByAddr') patch(prototype, name, { before });
  }
}

const watchedFetches = new WeakSet<object>();

/** `fetch` connects several ticks after it was called. */
export function watchFetch(realm: Internal): void {
  if (typeof realm.fetch !== 'function' || watchedFetches.has(realm.fetch)) return;
  patchPublic(realm, 'fetch', {
    before(args) {
      noteCaller('fetch', () => {
        const url = String(args[0]?.url ?? args[0]);
        if (!URL.canParse(url)) return [];
        const { hostname, port, protocol } = new URL(url);
        const host = hostname.replace(/^\[|\]$/g, '');
        return findConnection('tcp', host, host, Number(port) || (protocol === 'https:' ? 443 : 80));
      });
      return PROCEED;
    },
  });
  watchedFetches.add(realm.fetch);
}
