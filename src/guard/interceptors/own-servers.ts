// Remembers the servers that this process has started, since tests may connect to those.

import { isLoopback } from '../effect.js';
import { getBinding, type Internal, listOpenHandles, patch } from './patch.js';
import { resolvePath } from './paths.js';

const { networkInterfaces } = process.getBuiltinModule('os');

export type Protocol = 'tcp' | 'udp';

/** The addresses for each "protocol port". They stay after a close, so that a test can see a refused connection. */
const addressesByPort = new Map<string, Set<string>>();
const socketPaths = new Set<string>();

export function trackOwnServers(): void {
  const track = (protocol: Protocol) => ({
    after(status: number, handle: Internal) {
      const local = {};
      if (status === 0 && handle.getsockname(local) === 0) addServer(protocol, local as Internal);
    },
  });
  patch(getBinding('tcp_wrap').TCP.prototype, 'listen', track('tcp'));
  for (const name of ['bind', 'bind6']) patch(getBinding('udp_wrap').UDP.prototype, name, track('udp'));
  patch(getBinding('pipe_wrap').Pipe.prototype, 'bind', {
    after: (status, _, args) => status === 0 && socketPaths.add(resolveSocketPath(args[0])),
  });

  for (const handle of listOpenHandles()) {
    const address = handle.listening && handle.address();
    if (typeof address === 'string') socketPaths.add(resolveSocketPath(address));
    else if (address) addServer('tcp', address);
  }
}

function addServer(protocol: Protocol, { address, port }: { address: string; port: number }): void {
  const key = `${protocol} ${port}`;
  addressesByPort.set(key, (addressesByPort.get(key) ?? new Set<string>()).add(address));
}

/** A Windows pipe, or an abstract socket of Linux, is not a file. */
export function resolveSocketPath(path: string): string {
  return /^(\0|\\\\)/.test(path) ? path.replace(/^\\\\\?\\/, '\\\\.\\') : resolvePath(path);
}

export function isOwnSocket(resolvedPath: string): boolean {
  return socketPaths.has(resolvedPath);
}

export function isOwnServer(protocol: Protocol, given: string, port: number): boolean {
  const addresses = addressesByPort.get(`${protocol} ${port}`);
  if (!addresses) return false;
  const address = given.replace(/^::ffff:(?=\d+\.)/i, '');
  if (addresses.has(address)) return true;
  const isOnAllInterfaces = addresses.has('::') || (addresses.has('0.0.0.0') && !address.includes(':'));
  return isOnAllInterfaces && isLocalAddress(address);
}

function isLocalAddress(address: string): boolean {
  if (isLoopback(address) || address === '::' || address === '0.0.0.0') return true;
  return Object.values(networkInterfaces()).some((list) => list?.some((local) => local.address === address));
}
