import assert from 'node:assert/strict';
import { test } from 'node:test';
import { S3Client } from '@aws-sdk/client-s3';
import { faker, scope } from 'fakethrough';
import Redis, { Cluster } from 'ioredis';
import pg, * as namespace from 'pg';
import { connect } from './clients.js';

test('each client is faked with the application as it is, and comes back', () => {
  const faked = () => connect().map((client) => client.fake === true);
  scope(() => {
    for (const Client of [pg.Pool, Cluster, S3Client]) faker(Client, { fake: true });
    faker(Redis, { fake: true }, { copies: true });
    assert.deepEqual(faked(), [true, true, true, true]);
  });
  assert.deepEqual(faked(), [false, false, false, false]);
  for (const target of [pg, namespace]) {
    const pools = scope(() => faker(target, 'Pool', { fake: true }) && [connect()[0], new pg.Pool()]);
    assert.deepEqual(pools, [{ fake: true }, { fake: true }]);
  }
});
