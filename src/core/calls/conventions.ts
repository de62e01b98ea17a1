import { respondToNew } from './construct.js';
import type { Conventions, Settings } from './fake.js';
import { hasStatic } from './statics.js';

/** Those of the language alone. */
export const PLAIN: Conventions = {
  present: (answer) => answer,
  construct: respondToNew,
  interrupts: () => false,
  ownerOfStatic: (fake, key, original) => (hasStatic(fake, key, original) ? fake : undefined),
  watch: () => undefined,
};

/** The settings of a fake that was given no option. */
export const BARE: Settings = {
  propagate: undefined,
  strict: false,
  record: true,
  verify: false,
  copies: false,
  on: undefined,
  conventions: PLAIN,
  ignores: undefined,
  meetsOwnCalls: false,
  standsAlone: false,
};
