// Every way to reach the network, checked against the servers of a child process. No test names another machine.

import assert from 'node:assert/strict';
import dgram from 'node:dgram';
import dns from 'node:dns';
import { once } from 'node:events';
import http from 'node:http';
import http2 from 'node:http2';
import net from 'node:net';
import { text } from 'node:stream/consumers';
import { test } from 'node:test';
import tls from 'node:tls';
import { promisify } from 'node:util';
import { assertAllowed, assertBlocked, checkAgainstWorld, isWindows, runTest, startGuard } from './kit.js';
import { countContacts, ports, socketPath } from './other-process.js';

const HOST = '127.0.0.1';
const listen = async (...args) => {
  const server = http
    .createServer((_, response) => response.setHeader('connection', 'close').end('own'))
    .listen(...args);
  await once(server, 'listening');
  return server;
};
const captured = { fetch, connect: net.Socket.prototype.connect, lookup: dns.lookup, promises: { ...dns.promises } };
const olderServer = await listen(0, HOST);
startGuard();

const get = async (...args) => text((await once(http.get(...args), 'response'))[0]);

async function sendUdp(send) {
  const socket = dgram.createSocket('udp4');
  try {
    await send(socket);
    await once(socket, 'message');
  } finally {
    socket.close();
  }
}

async function query(Resolver, run) {
  const resolver = new Resolver({ tries: 1 });
  resolver.setServers([`${HOST}:${ports.udp}`]);
  await run(resolver).catch((error) => assert.equal(error.code, 'ENOTFOUND'));
}

/** The tests for Windows run under Wine, where `fetch` cannot connect even without the guard. */
const skipFor = (name) => ({ skip: isWindows && name.includes('fetch') });

const ATTEMPTS = {
  fetch: async () => (await fetch(`http://${HOST}:${ports.http}`)).text(),
  'fetch of a Request for localhost': async () => (await fetch(new Request(`http://localhost:${ports.http}`))).text(),
  'http.get': () => get({ host: HOST, port: ports.http }),
  'http.get of localhost': () => get(`http://localhost:${ports.http}`),
  async http2() {
    const session = http2.connect(`http://${HOST}:${ports.http2}`).on('error', () => {});
    await text(session.request({ ':path': '/' }).end()).finally(() => session.close());
  },
  'net.connect': () => text(net.connect(ports.tcp, HOST)),
  'Socket.connect': () => text(new net.Socket().connect(ports.tcp)),
  'a socket path': () => text(net.connect(ports.pipe)),
  'tls.connect': () => {
    const pskCallback = () => ({ psk: Buffer.from('secret'), identity: 'test' });
    return text(tls.connect({ host: HOST, port: ports.tls, ciphers: 'PSK', pskCallback, checkServerIdentity() {} }));
  },
};

for (const [name, attempt] of Object.entries(ATTEMPTS)) {
  test(name, skipFor(name), async () => {
    const message = await checkAgainstWorld(attempt, countContacts);
    assert.match(
      message,
      /^Blocked a real side effect: connect to \S+\n {2}from .*network\.test\.js:\d+.*\n {2}Fake the call,/,
    );
  });
}

for (const [name, attempt] of Object.entries({
  'a captured fetch': async () => (await captured.fetch(`http://${HOST}:${ports.http}`)).text(),
  'a captured Socket.connect': () => text(captured.connect.call(new net.Socket(), ports.tcp, HOST)),
  'dgram send': () => sendUdp((socket) => promisify(socket.send.bind(socket))('hi', ports.udp, HOST)),
  'dgram connect': () =>
    sendUdp(async (socket) => {
      await promisify(socket.connect.bind(socket))(ports.udp, HOST);
      socket.send('hi');
    }),
  'dns resolve4': () =>
    query(dns.Resolver, (resolver) => promisify(resolver.resolve4.bind(resolver))('localhost.test')),
  'dns promises resolveTxt': () => query(dns.promises.Resolver, (resolver) => resolver.resolveTxt('localhost.test')),
  'dns promises reverse': () => query(dns.promises.Resolver, (resolver) => resolver.reverse('127.0.0.77')),
})) {
  test(name, skipFor(name), () => checkAgainstWorld(attempt, countContacts));
}

test("a DNS query is also allowed by a rule for the resolver's server", () =>
  assertAllowed(() => query(dns.promises.Resolver, (resolver) => resolver.resolve4('localhost.test')), {
    connect: ['loopback'],
  }));

// The system reads '127.1' as a short form of 127.0.0.1 and asks no server, but to Node it is a name.
for (const [name, lookUp] of Object.entries({
  'dns.lookup': () => promisify(dns.lookup)('127.1'),
  'a captured dns.lookup': () => promisify(captured.lookup)('127.1'),
  'dns.promises.lookup, which was loaded before the guard': () => captured.promises.lookup('127.1'),
  'dns.lookupService': () => promisify(dns.lookupService)(HOST, 22),
  'dns.promises.lookupService': () => dns.promises.lookupService(HOST, 22),
})) {
  test(name, { skip: isWindows }, () => {
    let answers = 0;
    return checkAgainstWorld(
      () => lookUp().then(() => answers++),
      () => answers,
    );
  });
}

test('a connection to a name is blocked at its lookup, and the advice has the port', { skip: isWindows }, async () => {
  const message = await checkAgainstWorld(() => text(net.connect(ports.tcp, '127.1')), countContacts);
  assert.ok(message.endsWith(`allow({ connect: ['127.1:${ports.tcp}'] })`), message);
});

test('a rule matches a host, one of its ports, or all of loopback', async () => {
  const connect = ATTEMPTS['net.connect'];
  for (const entry of ['loopback', 'localhost', 'LOCALHOST', HOST, `localhost:${ports.tcp}`, `[::1]:${ports.tcp}`]) {
    await assertAllowed(connect, { connect: [entry] });
  }
  for (const entry of [`localhost:${ports.http}`, '127.0.0.2', ports.pipe])
    await assertBlocked(connect, { connect: [entry] });
  await assertBlocked(ATTEMPTS['a socket path'], { connect: ['loopback'] });
});

test("this process's servers need no rule: by any local name, when older than the guard, and after they close", async () => {
  const servers = [await listen(0, HOST), await listen(0, 'localhost'), await listen(0), olderServer];
  const urls = servers.map((server) => `http://localhost:${server.address().port}`);
  const onSocket = await listen(socketPath('own'));
  const udp = dgram.createSocket('udp4', (message, { port }) => udp.send(message, port, HOST));
  await once(udp.bind(0, HOST), 'listening');
  await assertAllowed(async () => {
    for (const url of urls) assert.equal(await get(url), 'own');
    for (const url of skipFor('fetch').skip ? [] : urls) assert.equal(await (await fetch(url)).text(), 'own');
    assert.equal(await get({ socketPath: socketPath('own') }), 'own');
    await sendUdp((socket) => socket.send('hi', udp.address().port, HOST));
  }).finally(() => [...servers, onSocket, udp].map((server) => server.close()));
  const { caught, failure } = await runTest(() => get(urls[0]));
  assert.deepEqual([caught.code, failure], ['ECONNREFUSED', undefined]);
});

test('if localhost resolves to ::1 first, and our server is on 127.0.0.1, the first attempt is refused quietly', async (t) => {
  const server = await listen(0, HOST);
  t.after(() => server.close());
  const lookup = (_, __, done) =>
    done(null, [
      { address: '::1', family: 6 },
      { address: HOST, family: 4 },
    ]);
  await assertAllowed(async () =>
    assert.equal(await get({ host: 'localhost', port: server.address().port, lookup }), 'own'),
  );
});
