// Objects as users hold them. Each function makes a new one, whose address, if it has one, is `port` on loopback.

const host = '127.0.0.1';
const load = async (name) => (await import(name)).default;
const state = () => ({ count: 0, save: () => 'real', nested: { load: () => 'real' } });

export const objects = {
  async prisma(port) {
    const [{ PrismaPg }, { PrismaClient }] = [
      await import('@prisma/adapter-pg'),
      await import('./generated/client.ts'),
    ];
    return new PrismaClient({ adapter: new PrismaPg({ host, port }) });
  },
  drizzle: async (port) => (await import('drizzle-orm/node-postgres')).drizzle(`postgres://${host}:${port}/db`),
  mongoose: async () => new (await load('mongoose')).Mongoose(),
  async 'mongoose model'() {
    const mongoose = new (await load('mongoose')).Mongoose({ autoCreate: false, autoIndex: false });
    return mongoose.model('Cat', new mongoose.Schema({ name: String }));
  },
  mongodb: async (port) => new (await import('mongodb')).MongoClient(`mongodb://${host}:${port}`),
  knex: async (port) => (await load('knex'))({ client: 'pg', connection: { host, port } }),
  async kysely(port) {
    const { Kysely, PostgresDialect } = await import('kysely');
    return new Kysely({ dialect: new PostgresDialect({ pool: await objects.pg(port) }) });
  },
  sequelize: async (port) => new (await import('sequelize')).Sequelize(`postgres://${host}:${port}/db`),
  pg: async (port) => new (await load('pg')).Pool({ host, port }),
  mysql2: async (port) => (await load('mysql2/promise')).createPool({ host, port }),
  ioredis: async (port) => new (await load('ioredis'))({ host, port, lazyConnect: true }),
  redis: async (port) => (await import('redis')).createClient({ socket: { host, port } }),
  openai: async (port) => new (await load('openai'))({ apiKey: 'none', baseURL: `http://${host}:${port}` }),
  anthropic: async (port) =>
    new (await load('@anthropic-ai/sdk'))({ apiKey: 'none', baseURL: `http://${host}:${port}` }),
  stripe: async (port) => new (await load('stripe'))('none', { host, port, protocol: 'http', telemetry: false }),
  octokit: async (port) => new (await import('@octokit/rest')).Octokit({ baseUrl: `http://${host}:${port}` }),
  async s3(port) {
    const credentials = { accessKeyId: 'none', secretAccessKey: 'none' };
    return new (await import('@aws-sdk/client-s3')).S3Client({
      region: 'none',
      endpoint: `http://${host}:${port}`,
      credentials,
    });
  },
  supabase: async (port) =>
    (await import('@supabase/supabase-js')).createClient(`http://${host}:${port}`, 'none', {
      auth: { autoRefreshToken: false },
    }),
  nodemailer: async (port) => (await load('nodemailer')).createTransport({ host, port }),
  axios: async (port) => (await load('axios')).create({ baseURL: `http://${host}:${port}` }),
  got: async (port) => (await load('got')).extend({ prefixUrl: `http://${host}:${port}` }),
  ky: async (port) => (await load('ky')).create({ baseUrl: `http://${host}:${port}` }),
  undici: async (port) => new (await import('undici')).Client(`http://${host}:${port}`),
  superagent: async () => (await load('superagent')).agent(),
  winston: async () => (await load('winston')).createLogger({ silent: true }),
  pino: async () => (await load('pino'))({}, { write() {} }),
  bunyan: async () => (await load('bunyan')).createLogger({ name: 'test', streams: [] }),
  express: async () => (await load('express'))(),
  fastify: async () => (await load('fastify'))(),
  koa: async () => new (await load('koa'))(),
  hono: async () => new (await import('hono')).Hono(),
  zod: async () => (await import('zod')).z.object({ name: (await import('zod')).z.string() }),
  joi: async () => (await load('joi')).object(),
  yup: async () => (await import('yup')).object(),
  ajv: async () => new (await load('ajv'))(),
  mobx: async () => (await import('mobx')).observable(state()),
  async 'mobx class'() {
    class Store {
      save = (() => 'real').bind(this);
      nested = state();
    }
    const { makeObservable, observable } = await import('mobx');
    return makeObservable(new Store(), { save: observable, nested: observable });
  },
  immer: async () => (await import('immer')).createDraft(state()),
  vue: async () => (await import('vue')).reactive(state()),
  valtio: async () => (await import('valtio/vanilla')).proxy(state()),
  zustand: async () => (await import('zustand/vanilla')).createStore(state),
  redux: async () => (await import('@reduxjs/toolkit')).configureStore({ reducer: (held = {}) => held }),
  rxjs: async () => new (await import('rxjs')).BehaviorSubject(1),
};

/** Modules that are also tried whole, under `deep`. */
export const modules = [
  'winston',
  'mongoose',
  'zod',
  'stripe',
  'fastify',
  'express',
  'pg',
  'axios',
  'pino',
  'knex',
  'ioredis',
];
