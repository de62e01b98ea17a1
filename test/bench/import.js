// Prints how long an import takes in a process that has loaded nothing else: with `hook` in CPU time, and else by
// the clock. With `peak` it prints the most memory that the process held, in MiB.

const [work, name] = process.argv.slice(2);
const [started, used] = [performance.now(), process.cpuUsage()];
await import(name);
const time = performance.now() - started;
const { user, system } = process.cpuUsage(used);
console.log({ hook: (user + system) / 1000, peak: process.resourceUsage().maxRSS / 1024 }[work] ?? time);
