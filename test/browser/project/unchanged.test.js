// This passes with the plugin and without.

import { expect, test, vi } from 'vitest';
import * as barrel from './lib/barrel.js';
import unnamed, { stamp } from './lib/clock.js';

vi.mock('./lib/barrel.js', () => ({ now: () => 'mocked' }));

test('modules run as before', () => expect([unnamed(), stamp(), barrel.now()]).toEqual(['real', 'at real', 'mocked']));
