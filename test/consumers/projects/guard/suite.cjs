// The same tests for every runner. The name of each test that must fail starts with "guilty".

const assert = require('node:assert');
const { once } = require('node:events');
const fs = require('node:fs');
const http = require('node:http');
const os = require('node:os');
const { faker } = require('fakethrough');
const { allow } = require('fakethrough/guard');

function swallow(name) {
  try {
    fs.writeFileSync(`leak-${name}`, '');
  } catch {}
}

const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

module.exports = {
  swallow,
  pause,

  inOrder(test, afterEach, id) {
    const allowed = `allowed-${id}`;
    afterEach(() => fs.rmSync(allowed, { force: true }));

    test('guilty: swallows the error', () => {
      faker(os, 'hostname', 'fake');
      swallow('swallowed');
    });
    test('is clean', () => assert.notEqual(os.hostname(), 'fake'));
    test('allows a file, which a later hook deletes', () => {
      allow({ write: [allowed] });
      fs.writeFileSync(allowed, '');
    });
    test('guilty: has lost that allowance', () => assert.throws(() => fs.writeFileSync(allowed, '')));
    test('guilty: returns the promise of a copy', () => fs.promises.cp(__filename, 'leak-copy'));
    test('uses its own server', async () => {
      const server = http.createServer((_, response) => response.end()).listen(0, '127.0.0.1');
      await once(server, 'listening');
      const [response] = await once(
        http.get(`http://localhost:${server.address().port}`, { agent: false }),
        'response',
      );
      response.resume();
      server.close();
    });
  },
};
