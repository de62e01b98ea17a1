import { append, forEach } from '../base/collections.js';
import { define, holding } from '../base/descriptor.js';
import { Installation } from '../core/layers/installation.js';
import { BaseHandle } from '../core/lifetime/handle.js';
import { FakerHandle, type Installed } from './faker-handle.js';

/** The handle that `fakeAll` returns. It ends the handles of its members together. */
export class GroupHandle extends BaseHandle {
  readonly fakes: Record<PropertyKey, FakerHandle> = {};

  constructor(label: () => string, members: Installed[], nested: Installed[]) {
    const installation = new Installation(undefined);
    super(label, installation);
    forEach(nested, (member) => append(installation.undo, new FakerHandle(member).restore));
    forEach(members, (member) => {
      const handle = new FakerHandle(member);
      define(this.fakes, member.fake.key as PropertyKey, holding(handle));
      append(installation.undo, handle.restore);
    });
  }
}
