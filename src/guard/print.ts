import { loadBuiltin } from '../hosts/runtime/native.js';

export type Print = (text: string) => void;

/** The result writes to the descriptor of stderr, since a test may have faked `console`, and the process may be exiting. */
export function createPrinter(): Print {
  const { writeSync } = loadBuiltin('fs');
  return (text) => void writeSync(2, `${text}\n`);
}
