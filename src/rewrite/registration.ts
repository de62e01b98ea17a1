// The code with which a rewritten module hands its variables to the library.

import { REGISTRY, type Report, registryFor } from '../base/registry.js';
import { DEFAULT } from './edits.js';
import type { Outline } from './outline.js';

/** How that code gets to the registry. */
export interface Channel {
  /** The runner that will run the source. Without one, it is Node. */
  readonly runner?: string;
  /** Nothing has made a registry where the source runs, so it must do so itself. */
  readonly bringsRegistry?: boolean;
  /** The variable in which the runner keeps the exports of an ES module, if it compiles those. */
  readonly exportsObject?: string;
  /** Coverage may be measured. */
  readonly isMeasured?: boolean;
}

interface Contents {
  readonly exported: string[];
  readonly inner: string[];
  /** The variable that the default export copies. */
  readonly twin?: string | undefined;
  readonly assigned?: Outline['assigned'];
}

export function registration(contents: Contents, request: Channel & { own?: boolean }): string {
  const { exported, inner, twin, assigned = [] } = contents;
  const positions = new Map(exported.map((name, position) => [name, position]));
  const accessors = [...exported, ...inner].map((name) => {
    const link = name === DEFAULT && twin !== undefined ? `,${positions.get(twin)}` : '';
    return `[()=>${name},$$value=>{${name}=$$value}${link}]`;
  });
  const fields = [`variables:()=>[${accessors.join()}]`, `exported:${exported.length}`];
  if (request.own) fields.push('own:true');
  if (positions.has(DEFAULT)) fields.push(`unnamed:${DEFAULT}`);
  if (assigned.length > 0) {
    fields.push(
      `exports:${request.exportsObject}`,
      `keys:${JSON.stringify(assigned.map(([key, name]) => [key, positions.get(name)]))}`,
    );
  }
  return withRegistry(`add({${fields.join()}})`, request);
}

/** For a source that a runner gets as it was: the runner's plugin has no other way to say why. */
export function excuse(report: Report, channel: Channel): string {
  return `\n;${withRegistry(`reports.push(${JSON.stringify(report)})`, channel)}`;
}

function withRegistry(use: string, { runner, bringsRegistry, isMeasured }: Channel): string {
  // A worker may inherit the hook without the registry.
  const code = `${bringsRegistry ? making(runner) : `typeof ${REGISTRY}=="object"`}&&${REGISTRY}.${use}`;
  // Coverage would count these functions and branches as the file's own. It skips what `eval` makes.
  return isMeasured ? `/* istanbul ignore next */eval(${JSON.stringify(code)});` : `${code};`;
}

/** An indirect `eval` runs in the global scope, where no variable of the module can be in the way. */
function making(runner: string | undefined): string {
  return `(0,eval)(${JSON.stringify(`(${registryFor})(${JSON.stringify(runner)})`)})`;
}
