import { type Descriptor, dataDescriptor } from '../../base/descriptor.js';
import { Place } from './place.js';

/** The place of a function that stands on nothing. */
export class StandalonePlace extends Place {
  /** Its fake never ends, so its layers are kept here and go with it. */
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
