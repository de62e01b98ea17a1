import { SafeMap } from '../base/collections.js';
import type { Isolate } from './isolate.js';

let lastId = 0;

/** Ids grow with time, so they order layers across lists and isolates. */
export function nextId(): number {
  return ++lastId;
}

export class Layer {
  readonly id = nextId();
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

  get isEmpty(): boolean {
    return !this.shared && !this.byIsolate;
  }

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

  /** The newest layer that `isolate` sees; with `above`, the newest that is older than that one. */
  newest(isolate: Isolate | undefined, above?: Item, limit: number | undefined = above?.id): Item | undefined {
    // The usual case is kept small, so that the engine can inline it.
    return isolate || limit !== undefined ? this.search(isolate, above, limit) : this.shared;
  }

  private search(isolate: Isolate | undefined, above: Item | undefined, limit: number | undefined): Item | undefined {
    let best: Item | undefined;
    for (let owner = isolate; ; owner = owner.outer) {
      let layer = above?.active && above.isolate === owner ? above.older : this.top(owner);
      while (layer && limit !== undefined && layer.id >= limit) layer = layer.older;
      if (layer && (!best || layer.id > best.id)) best = layer;
      if (!owner) return best;
    }
  }

  /** The id of the oldest layer that `isolate` sees among those newer than `layer`. */
  oldestAfter(layer: Layer, isolate: Isolate | undefined): number | undefined {
    let id: number | undefined;
    for (let next = this.newest(isolate); next && next.id > layer.id; next = this.newest(isolate, next)) id = next.id;
    return id;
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
