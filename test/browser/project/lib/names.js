import { query } from './db.js';

export const names = () => query();
