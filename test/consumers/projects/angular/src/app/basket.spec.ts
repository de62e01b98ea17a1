import { TestBed } from '@angular/core/testing';
import { faker, resolves, restoreEach } from 'fakethrough';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { Basket, Stock } from './basket';
import * as barrel from './index';
import * as rates from './rates';

restoreEach({ beforeEach, afterEach });
const real = rates.gross;

function rendered(): string {
  const fixture = TestBed.createComponent(Basket);
  fixture.detectChanges();
  return fixture.nativeElement.textContent;
}

test('an export, inside its file', () => {
  faker(rates, 'vat', 0.5);
  expect(rendered()).toBe('150 150 EUR');
});

test('a barrel and a default export', () => {
  faker(barrel, 'gross', 7);
  faker(rates, 'default', 'JPY');
  expect(rendered()).toBe('7 120 JPY');
});

test("a copy, though not the test's own", () => {
  faker(rates, 'gross', 7, { copies: true });
  expect([rendered(), real(100)]).toEqual(['7 7 EUR', 120]);
});

test('a service', async () => {
  faker(TestBed.inject(Stock), 'count', resolves(5));
  expect(await TestBed.createComponent(Basket).componentInstance.stock.count()).toBe(5);
});
