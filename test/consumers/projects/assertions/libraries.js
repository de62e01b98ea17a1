import hapi from '@hapi/code';
import * as chai from 'chai';
import expectJs from 'expect.js';
import * as library from 'fakethrough';
import sinon from 'sinon';
import check from './check.cjs';

await check(library, [
  sinon.mock().withArgs('hello'),
  sinon.mock().never(),
  sinon.stub().yields(),
  sinon.stub().callsArg(0),
  () => sinon.mock().once().verify(),
  () => sinon.assert.calledWith(sinon.spy(), 1),
  () => sinon.match.typeOf(1),
  (text) => chai.expect(text).to.eqaul('hello'),
  (text) => chai.expect(text).to.be.nothing,
  (text) => chai.expect(text).to.be.above(1),
  (text) => chai.expect(text).to.have.keys(),
  (text) => chai.expect(text).to.match(1),
  (text) => chai.assert.lengthOf(text, 1),
  (text) => expectJs(text).to.be('hello'),
  (text) => expectJs(text).to.eql('hello'),
  (text) => expectJs(text.body).to.contain('hello'),
  (text) => hapi.expect(text).to.equal('hello'),
  (text) => hapi.expect(text).to.be.a.number(),
  (text) => hapi.expect(text).to.not.exist(),
  (text) => hapi.expect(text.body).to.have.length(1),
  (text) => hapi.expect(text).to.include(),
  () => hapi.fail('on purpose'),
]);

// A stub that was told to throw is a fake that throws.
for (const stub of [sinon.stub().throws(), sinon.stub().throws('TypeError'), sinon.stub().rejects('Error')]) {
  const mail = { send: () => 'real' };
  library.faker(mail, 'send', stub, { propagate: false });
  chai.expect(await mail.send()).to.equal('real');
}
