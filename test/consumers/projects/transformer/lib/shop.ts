import { hostname } from 'node:os';
import { rate } from './rates';

const kept = hostname;
export const limit: number = 5;

export default function tax(): number {
  return 2;
}

export function price(count: number): number {
  return count > limit ? 0 : count * rate() + tax();
}

export const host = (): string => kept();
export const where = (): string | undefined => new Error().stack;
export const unused = (): number => (limit ? 1 : 2);
