import type { EnvVariables } from '../answers/inference.js';
import { getEnvironmentFinders } from '../install/finders.js';
import { installValues } from '../install/install-values.js';
import type { Handle, PropsOptions } from '../types.js';

/**
 * Sets and unsets real environment variables until the handle is restored. Child processes, `os.homedir()` and the time
 * zone see the change. `undefined`, `null` and `REMOVE` unset a variable.
 *
 * @example
 * using env = fakeEnv({ NODE_ENV: 'production', PORT: 8080, CI: undefined });
 */
export function fakeEnv<Given extends EnvVariables<Given>>(variables: Given, options?: PropsOptions): Handle {
  return installValues('fakeEnv()', getEnvironmentFinders, variables, options, (names) => `fakeEnv(${names})`);
}
