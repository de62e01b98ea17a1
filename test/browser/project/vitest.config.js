import { playwright } from '@vitest/browser-playwright';
import fakethrough from 'fakethrough/vite';
import { launchOptions } from './launch.js';
import { withoutNode } from './without-node/plugin.js';

const { BROWSER_NAME: browser, NO_PLUGIN } = process.env;
const api = { host: '127.0.0.1' };

// The browser is turned on from the command line, which the config does not show to a plugin.
export default {
  plugins: [withoutNode(), !NO_PLUGIN && fakethrough()],
  optimizeDeps: { include: ['fakethrough', 'fast-check', 'react', 'react-dom/server.browser'] },
  test: {
    ...(process.env.VITEST_MAJOR === '5' && { api }),
    testTimeout: 60_000,
    browser: {
      ...(process.env.VITEST_MAJOR === '4' && { api }),
      headless: true,
      screenshotFailures: false,
      provider: playwright({ launchOptions: launchOptions[browser] }),
      instances: [{ browser }],
    },
  },
};
