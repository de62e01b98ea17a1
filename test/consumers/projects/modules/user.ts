import { hostname } from 'node:os';
import { now } from './clock.ts';

export const host = () => hostname();
export const time = () => now();
