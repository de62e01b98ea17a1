import * as chai from 'chai';
import * as library from 'fakethrough';
import sinon from 'sinon';
import describeTools from '../sinon.cjs';
import suite from '../suite.cjs';

suite(library, { describe, test: it, before, after, beforeEach, afterEach, ...describeTools(chai, sinon) });
