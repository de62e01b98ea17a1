// The rules of stacking, written as plainly as possible: a property is a list of layers.

export class Model {
  /** `{ view, value }` sets a value, and `{ view, fake, id, on }` is a fake. `change` marks a write by the test. */
  layers = [];

  constructor(kind) {
    this.kind = kind;
    this.base = { value: kind.real };
  }

  /** Newest first. `views` are the isolates around the asking code, innermost first. */
  seenFrom(views) {
    const of = (view) => this.layers.filter((layer) => layer.view === view);
    // An isolate's own variables hide those outside. Everything else stacks by age alone.
    const seen = this.kind.variable
      ? [...views, undefined].reverse().flatMap(of)
      : this.layers.filter(({ view }) => !view || views.includes(view));
    return [this.base, ...seen].reverse();
  }

  floor(views) {
    return this.seenFrom(views).find((layer) => !layer.fake);
  }

  answer(views) {
    // A fake with `on: 'get'` supplies the value for the newer fakes, even if there is no older value.
    const isAbsent = ([top, ...beneath]) => {
      if (!top.fake) return top.value === undefined;
      return top.on === 'get' && ['answer', 'wrap'].includes(top.fake) ? false : isAbsent(beneath);
    };
    const from = ([top, ...beneath]) => {
      if (!top.fake) return top.value;
      if (this.kind.callable && isAbsent([top, ...beneath])) return undefined;
      if (top.on === 'set') return from(beneath);
      if (top.fake === 'answer') return `fake ${top.id}`;
      return top.fake === 'wrap' ? `wrap ${top.id} ${from(beneath)}` : from(beneath);
    };
    return from(this.seenFrom(views));
  }

  /** Only writes that a shared layer will undo are made, so that the end can be compared with the start. */
  mayWrite(views) {
    const floor = this.floor(views);
    if (this.kind.callable || !this.layers.some(({ view, change }) => !view && !change)) return false;
    if (this.kind.variable) return views.length === 0;
    return floor.value !== undefined && (floor === this.base ? this.kind.writable : !this.kind.readOnly);
  }

  write(views, value) {
    const seen = this.seenFrom(views);
    const above = seen.slice(0, seen.indexOf(this.floor(views)));
    if (above.some(({ on, fake }) => on === 'set' && fake === 'answer')) return;
    const isGetter = !this.kind.variable && (this.layers.some(({ view }) => view) || this.layers.at(-1).fake);
    if (isGetter) this.floor(views).value = value;
    else this.layers.push({ value, change: true });
  }

  remove(ended) {
    const index = this.layers.indexOf(ended);
    if (index < 0) return;
    this.layers = this.layers.filter((layer, at) => at !== index && !(layer.change && at > index && !ended.view));
    if (this.layers.length === 0 && !this.kind.setter) this.base.value = this.kind.real;
  }
}
