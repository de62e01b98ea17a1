// `fakethrough/jest`: a transformer for Jest that wraps another, and the function that sets it up.

export { withFakethrough } from './config.js';
export { createTransformer } from './transformer.js';
