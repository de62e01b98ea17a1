import { type Descriptor, dataDescriptor } from '../../base/descriptor.js';
import { Place } from './place.js';

/** The place of a `fakeFn`, which is not a property of any object. */
export class StandalonePlace extends Place {
  /** Its fake is never restored, so the layers are stored here and are garbage collected with the function. */
  fakedProperty: object | undefined = undefined;
  private descriptor: Descriptor | undefined;

  constructor(value: object) {
    super(value, undefined);
    this.descriptor = dataDescriptor(value);
  }

  read(): Descriptor | undefined {
    return this.descriptor;
  }

  write(descriptor: Descriptor | undefined): void {
    this.descriptor = descriptor;
  }
}
