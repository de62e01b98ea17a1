// What the plugin must know of Vite, in Vitest's main process.

export const EXPORTS_IN_VITE = '__vite_ssr_exports__';

/** The `this` of a hook. */
export interface ViteContext {
  readonly environment?: {
    readonly config: {
      readonly consumer: string;
      readonly dev?: { readonly moduleRunnerTransform?: boolean };
      readonly plugins: readonly { readonly name: string }[];
    };
  };
}

/**
 * Whether a browser will run this module as it is. The config does not tell, since the command line may turn the
 * browser on, and one plugin may serve several projects.
 */
export function isForBrowser({ environment }: ViteContext): boolean {
  const { consumer, dev, plugins = [] } = environment?.config ?? {};
  return (
    consumer === 'client' &&
    !dev?.moduleRunnerTransform &&
    plugins.some(({ name }) => name.startsWith('vitest:browser'))
  );
}
