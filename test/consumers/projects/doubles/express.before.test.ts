import { expect } from 'chai';
import type { Request, Response } from 'express';
import sinon from 'sinon';
import { showOrder } from './lib/orders';

async function call(find: Parameters<typeof showOrder>[0]) {
  const [status, json, next] = [sinon.stub().returnsThis(), sinon.stub(), sinon.stub()];
  const req = { params: { id: '7' } } as unknown as Request<{ id: string }>;
  const res = { status, json } as unknown as Response;
  await showOrder(find)(req, res, next);
  return { status, json, next };
}

it('sends the order', async () => {
  const find = sinon.stub().resolves({ id: '7' });
  const { status, json, next } = await call(find);
  expect(find.calledOnceWithExactly('7')).to.equal(true);
  expect(status.calledOnceWithExactly(200)).to.equal(true);
  expect(json.calledOnceWithExactly({ id: '7' })).to.equal(true);
  expect(next.called).to.equal(false);
});

it('says that there is none', async () => {
  const { status, json } = await call(sinon.stub().resolves(undefined));
  expect(status.calledOnceWithExactly(404)).to.equal(true);
  expect(json.calledOnceWithExactly({ error: 'no such order' })).to.equal(true);
});

it('hands on an error', async () => {
  const error = new Error('timeout');
  const { status, next } = await call(sinon.stub().rejects(error));
  expect(next.calledOnceWithExactly(error)).to.equal(true);
  expect(status.called).to.equal(false);
});
