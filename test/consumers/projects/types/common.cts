import library = require('fakethrough');
import plugin = require('fakethrough/vite');

export const { name } = plugin();
export const answer = library.PASS;
// @ts-expect-error: a wrong answer
library.faker(Math, 'random', 'half');
