// Each line is a usual mistake. Its comment is what the start of the compiler's message must say.

import fs from 'node:fs';
import os from 'node:os';
import { fakeAll, fakeFn, fakeInstance, faker } from 'fakethrough';

faker(os, 'hostname', 42); // string
faker(os, 'hostname', () => 42); // string
faker(os.hostname, 42); // string
faker(os, 'hostname'); // pass a fake as the third argument
faker(os, 'hostName', 'box'); // '"hostName"' is not assignable
faker(fs.promises, 'readlink', 'text'); // Promise<
faker(os, 'hostname', 'box', { strcit: true }); // 'strcit' does not exist
fakeAll(os, { hostname: 42 }); // string
fakeFn<() => string>(42); // string
fakeFn<() => string>().answer(() => 42); // string
fakeInstance(fs.Stats, { isFile: 'yes' }); // boolean
fakeInstance(fs.Stats, { isFiel: true }); // 'isFiel' does not exist
