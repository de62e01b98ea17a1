// `node --import fakethrough/register` starts here. It is built as CommonJS, so `--require` works too.

import { hookNode } from './hooks.js';

hookNode();
