// Prints how long an import takes in a process that has loaded nothing else; or with `process` how long all
// took, and with `peak` the most memory that it held, in MiB.

const [work, name] = process.argv.slice(2);
const started = performance.now();
await import(name);
const ended = performance.now();
console.log({ process: ended, peak: process.resourceUsage().maxRSS / 1024 }[work] ?? ended - started);
