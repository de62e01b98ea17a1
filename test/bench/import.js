// Prints how long an import takes in a process that has loaded nothing else, or with `process` how long all took.

const [work, name] = process.argv.slice(2);
const started = performance.now();
await import(name);
const ended = performance.now();
console.log(work === 'process' ? ended : ended - started);
