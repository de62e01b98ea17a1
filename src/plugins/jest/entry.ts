// `fakethrough/jest`: a Jest transformer that wraps another transformer, and the function that configures it.

export { withFakethrough } from './config.js';
export { createTransformer } from './transformer.js';
