// `fakethrough/jest`: a transformer for Jest that wraps another, and the function that sets it up.

export { withFakethrough } from './jest-config.js';
export { createTransformer } from './jest-transformer.js';
