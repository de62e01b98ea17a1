import assert from 'node:assert/strict';
import { test } from 'node:test';
import { S3Client } from '@aws-sdk/client-s3';
import { faker, resolves, scope } from 'fakethrough';
import Redis, { Cluster } from 'ioredis';
import knex from 'knex';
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

test('the advice for a getter that makes a new object works on knex.migrate', async () => {
  const db = knex({ client: 'pg' });
  assert.throws(() => scope(() => faker(db.migrate, 'latest', resolves('fake'), { verify: true })), /its prototype/);
  const migrating = scope(() => {
    faker(Object.getPrototypeOf(db.migrate), 'latest', resolves('fake'), { verify: true });
    return db.migrate.latest();
  });
  assert.equal(await migrating, 'fake');
});
