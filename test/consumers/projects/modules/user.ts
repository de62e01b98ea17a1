import { hostname } from 'node:os';
import { now } from './clock.ts';
import { plain } from './plain.cjs';

const kept = hostname;

export const host = () => hostname();
export const time = () => now();
export const keptHost = () => kept();
export const named = () => plain();
