// The code with which a rewritten module hands its variables to the library.

import { REGISTRY, type Report } from '../base/registry.js';

/** How that code gets to the registry. */
export interface Channel {
  /** The runner that will run the source. Without one, it is Node. */
  readonly runner?: string;
  /** Nothing has made a registry where the source runs, so it must ask `process` for one. */
  readonly asksForRegistry?: boolean;
  /** Coverage is being measured. */
  readonly isMeasured?: boolean;
}

export interface Contents {
  readonly variables: string[];
  /** The other fields of an `OpenedModule`, each as code. */
  readonly fields: Record<string, string | number | boolean | undefined>;
  /** The code for what the entry lives as long as, besides the module's own functions. */
  readonly anchor: string | undefined;
  /** The source declares a `globalThis` of its own. */
  readonly hidesGlobal: boolean;
}

const ENTRY = '$$opened';
/** Istanbul may count the statements after the rewriting. */
const UNCOUNTED = '/* istanbul ignore next */';

/** No statement can continue with `const`, so a source that was cut short stays an error. */
export function registration({ variables, fields, anchor, hidesGlobal }: Contents, channel: Channel): string {
  const cases = variables.map((name, position) => `case ${position}:return $$box?${name}=$$box[0]:${name};`);
  // In brackets it is compiled with the module. Compiled later, each name would be looked up among all the exports.
  // It names the entry, so that the entry lives as long as any function of the module.
  const access = `(function($$at,$$box){switch($$at){${cases.join('')}default:return ${ENTRY}}})`;
  const given = Object.entries(fields).filter(([, code]) => code !== undefined);
  const entry = `{access:${access},count:${variables.length},${given.map(([name, code]) => `${name}:${code}`)}}`;
  // `import.meta` is not allowed in `eval`.
  const use = (to = 'void 0'): string => withRegistry(`add(${entry},${to})`, channel, hidesGlobal);
  if (!channel.isMeasured) return `${UNCOUNTED}const ${ENTRY}=${use(anchor)};`;
  // Coverage would count that function and its branches as the file's own. It skips what `eval` makes.
  const first = anchor === 'import.meta' ? `$$anchor=${anchor},` : '';
  return `${UNCOUNTED}const ${first}${ENTRY}=eval(${JSON.stringify(use(first ? '$$anchor' : anchor))});`;
}

/** For a source that a runner gets as it was: the runner's plugin has no other way to say why. */
export function excuse(report: Report, channel: Channel): string {
  return `\n;${UNCOUNTED}${withRegistry(`reports.push(${JSON.stringify(report)})`, channel, false)};`;
}

function withRegistry(use: string, { asksForRegistry }: Channel, hidesGlobal: boolean): string {
  // A worker may inherit the hook without the registry.
  if (!asksForRegistry) return `typeof ${REGISTRY}=="object"&&${REGISTRY}.${use}`;
  const realm = hidesGlobal ? 'global' : 'globalThis';
  // A test may have replaced `process`.
  return `(${realm}.process?.${REGISTRY}?.(${realm})??${realm}.${REGISTRY})?.${use}`;
}
