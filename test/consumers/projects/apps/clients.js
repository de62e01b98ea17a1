import { S3Client } from '@aws-sdk/client-s3';
import Redis, { Cluster } from 'ioredis';
import { Pool } from 'pg';

// None of these connects when it is made.
const lazily = { lazyConnect: true };
export const connect = () => [
  new Pool(),
  new Redis(lazily),
  new Cluster([], lazily),
  new S3Client({ region: 'local' }),
];
