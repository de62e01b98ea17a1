import { SafeMap } from '../../base/collections.js';
import type { Isolate } from './isolate.js';

let lastId = 0;

/** Ids grow with time, so they order layers across lists and isolates. */
export function nextId(): number {
  return ++lastId;
}

export class Layer {
  readonly id = ++lastId;
  active = true;
  older: this | undefined = undefined;
  newer: this | undefined = undefined;

  /** `isolate` is the one that the layer is private to. */
  constructor(readonly isolate: Isolate | undefined) {}
}

/**
 * Layers, newest first, that may end in any order. Each isolate has a linked list of its own, so that
 * neither many layers nor many isolates make a lookup slower.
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

  /** The newest layer that `isolate` sees among those newer than `bottom`, and with `above` older than that. */
  newest(isolate: Isolate | undefined, bottom?: Layer, above?: Layer): Item | undefined {
    // The usual case is kept small, so that the engine can inline it.
    const layer = isolate || above ? this.search(isolate, above) : this.shared;
    return layer && bottom && layer.id < bottom.id ? undefined : layer;
  }

  /** As `newest`, for a layer of this list. It takes no longer however many layers are newer than `above`. */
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

  /** The oldest layer that `isolate` sees among those newer than `bottom`. */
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
