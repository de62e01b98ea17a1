import library = require('fakethrough');

export const answer = library.PASS;
// @ts-expect-error: a wrong answer
library.faker(Math, 'random', 'half');
