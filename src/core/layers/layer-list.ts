import { SafeMap } from '../../base/collections.js';
import type { Isolate } from './isolate.js';

let lastId = 0;

/** Ids increase over time, so they order layers across all lists and isolates. */
export function nextId(): number {
  return ++lastId;
}

export class Layer {
  readonly id = ++lastId;
  active = true;
  older: this | undefined = undefined;
  newer: this | undefined = undefined;

  /** If `isolate` is set, the layer is private to it. */
  constructor(readonly isolate: Isolate | undefined) {}
}

/**
 * A list of layers, newest first, that can be removed in any order. Each isolate has its own linked list, so lookups
 * stay fast however many layers and isolates there are.
 */
export class LayerList<Item extends Layer> {
  private shared: Item | undefined = undefined;
  private byIsolate: Map<Isolate, Item> | undefined = undefined;

  get hasPrivate(): boolean {
    return this.byIsolate !== undefined;
  }

  push(layer: Item): void {
    layer.older = this.top(layer.isolate);
    if (layer.older) layer.older.newer = layer;
    this.setTop(layer.isolate, layer);
  }

  remove(layer: Item): void {
    const { older, newer } = layer;
    if (older) older.newer = newer;
    if (newer) newer.older = older;
    else this.setTop(layer.isolate, older);
    layer.older = layer.newer = undefined;
    layer.active = false;
  }

  /** Returns the newest layer that `isolate` sees, among those newer than `bottom` and older than `above`. */
  newest(isolate: Isolate | undefined, bottom?: Layer, above?: Layer): Item | undefined {
    // The common case is kept small, so that V8 can inline it.
    const layer = isolate || above ? this.search(isolate, above) : this.shared;
    return layer && bottom && layer.id < bottom.id ? undefined : layer;
  }

  /** Like `newest`, for an `above` that is in this list. Its speed does not depend on the number of newer layers. */
  next(isolate: Isolate | undefined, bottom: Layer, above: Item): Item | undefined {
    const layer = this.search(isolate, above, above.active ? above : undefined);
    return layer && layer.id > bottom.id ? layer : undefined;
  }

  private search(isolate: Isolate | undefined, above: Layer | undefined, from?: Item): Item | undefined {
    let best: Item | undefined;
    for (let current = isolate; ; current = current.outer) {
      let layer = from && from.isolate === current ? from.older : this.top(current);
      while (layer && above && layer.id >= above.id) layer = layer.older;
      if (layer && (!best || layer.id > best.id)) best = layer;
      if (!current) return best;
    }
  }

  /** Returns the oldest layer that `isolate` sees, among those newer than `bottom`. */
  oldest(isolate: Isolate | undefined, bottom: Layer): Item | undefined {
    let oldest: Item | undefined;
    for (let layer = this.newest(isolate, bottom); layer && layer !== bottom; layer = this.next(isolate, bottom, layer))
      oldest = layer;
    return oldest;
  }

  private top(isolate: Isolate | undefined): Item | undefined {
    return isolate ? this.byIsolate?.get(isolate) : this.shared;
  }

  private setTop(isolate: Isolate | undefined, layer: Item | undefined): void {
    if (!isolate) this.shared = layer;
    else if (layer) {
      this.byIsolate ??= new SafeMap();
      this.byIsolate.set(isolate, layer);
    } else if (this.byIsolate?.delete(isolate) && this.byIsolate.size === 0) this.byIsolate = undefined;
  }
}
