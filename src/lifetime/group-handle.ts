import { append, each } from '../base/collections.js';
import { define, holding } from '../base/descriptor.js';
import { FakerHandle, type Installed } from './faker-handle.js';
import { BaseHandle, restoreTogether } from './handle.js';

/** The handle that `fakeAll` returns. It ends the handles of its members together. */
export class GroupHandle extends BaseHandle {
  readonly fakes: Record<PropertyKey, FakerHandle> = {};

  constructor(label: () => string, members: Installed[]) {
    const handles: FakerHandle[] = [];
    super(label, () => restoreTogether(handles));
    for (const member of each(members)) {
      define(this.fakes, member.fake.key as PropertyKey, holding(append(handles, new FakerHandle(member))));
    }
  }
}
