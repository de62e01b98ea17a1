import { Component, Injectable, inject } from '@angular/core';
import currency, { gross } from './rates';

const kept = gross;

@Injectable({ providedIn: 'root' })
export class Stock {
  async count(): Promise<number> {
    return 1;
  }
}

@Component({ selector: 'app-basket', template: '{{ total }} {{ copied }} {{ currency }}' })
export class Basket {
  readonly stock = inject(Stock);
  readonly total = gross(100);
  readonly copied = kept(100);
  readonly currency = currency();
}
