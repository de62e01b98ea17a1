// `fakethrough/register` starts here.

import { hookNode } from './hooks.js';

hookNode();
