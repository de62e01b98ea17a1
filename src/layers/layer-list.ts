import { SafeMap } from '../base/intrinsics.js';
import type { View } from '../lifetime/scope.js';

let lastId = 0;

/** Ids grow with time, so they order layers across stacks and views. */
export function nextId(): number {
  return ++lastId;
}

export class Layer {
  id = nextId();
  active = true;
  older: this | undefined = undefined;
  newer: this | undefined = undefined;

  /** `view` is the isolate that the layer is private to. */
  constructor(readonly view: View) {}
}

/**
 * Layers, newest first, that may end in any order. Each view has a linked list of its own, so that
 * neither many layers nor many isolates make a lookup slower.
 */
export class Stack<Item extends Layer> {
  private shared: Item | undefined = undefined;
  private byView: Map<View, Item> | undefined = undefined;

  get hasPrivate(): boolean {
    return this.byView !== undefined;
  }

  push(layer: Item): void {
    layer.older = this.top(layer.view);
    if (layer.older) layer.older.newer = layer;
    this.setTop(layer.view, layer);
  }

  remove(layer: Item): void {
    const { older, newer } = layer;
    if (older) older.newer = newer;
    if (newer) newer.older = older;
    else this.setTop(layer.view, older);
    layer.older = layer.newer = undefined;
    layer.active = false;
  }

  /** The newest layer that `view` sees; with `above`, the newest that is older than that one. */
  newest(view: View, above?: Item, limit: number | undefined = above?.id): Item | undefined {
    let best: Item | undefined;
    for (let owner = view; ; owner = owner.parent?.view) {
      let layer = above?.active && above.view === owner ? above.older : this.top(owner);
      while (layer && limit !== undefined && layer.id >= limit) layer = layer.older;
      if (layer && (!best || layer.id > best.id)) best = layer;
      if (!owner) return best;
    }
  }

  private top(view: View): Item | undefined {
    return view ? this.byView?.get(view) : this.shared;
  }

  private setTop(view: View, layer: Item | undefined): void {
    if (!view) this.shared = layer;
    else if (layer) {
      this.byView ??= new SafeMap();
      this.byView.set(view, layer);
    } else if (this.byView?.delete(view) && this.byView.size === 0) this.byView = undefined;
  }
}
