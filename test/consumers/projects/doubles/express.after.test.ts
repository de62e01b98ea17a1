import { expect } from 'chai';
import type { Request, Response } from 'express';
import { fakeFn, partial, rejects, resolves } from 'fakethrough';
import { showOrder } from './lib/orders';

async function call(find: Parameters<typeof showOrder>[0]) {
  const [status, json, next] = [fakeFn(() => res), fakeFn(), fakeFn()];
  const req = partial<Request<{ id: string }>>({ params: { id: '7' } });
  const res = partial<Response>({ status, json });
  await showOrder(find)(req, res, next);
  return { status, json, next };
}

it('sends the order', async () => {
  const find = fakeFn(resolves({ id: '7' }));
  const { status, json, next } = await call(find);
  expect(find.args).to.eql([['7']]);
  expect(status.args).to.eql([[200]]);
  expect(json.args).to.eql([[{ id: '7' }]]);
  expect(next.args).to.eql([]);
});

it('says that there is none', async () => {
  const { status, json } = await call(fakeFn(resolves(undefined)));
  expect(status.args).to.eql([[404]]);
  expect(json.args).to.eql([[{ error: 'no such order' }]]);
});

it('hands on an error', async () => {
  const error = new Error('timeout');
  const { status, next } = await call(fakeFn(rejects(error)));
  expect(next.args).to.eql([[error]]);
  expect(status.args).to.eql([]);
});
