import fs from 'node:fs';
import os from 'node:os';
import { fakeEnv, faker, mapping, scope } from 'fakethrough';

function show(when) {
  console.log(when, {
    user: os.userInfo().username,
    version: process.version,
    mode: process.env.APP_MODE,
    'app.conf': read('app.conf'),
    'this file': read(import.meta.filename),
  });
}

function read(path) {
  try {
    return fs.readFileSync(path, 'utf8').split('\n')[0];
  } catch (error) {
    return error.code;
  }
}

show('before');
scope(() => {
  faker(os, 'userInfo', () => ({ ...os.userInfo(), username: 'ada' }));
  faker(process, 'version', 'v99.0.0');
  faker(fs, 'readFileSync', mapping({ 'app.conf': 'debug=1' })); // other paths reach the disk
  fakeEnv({ APP_MODE: 'test' });
  show('inside');
});
show('after');
