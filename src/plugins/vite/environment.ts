// Tells where Vite will run a module.

/** The variable that holds a module's exports when Vite runs it outside a browser. */
export const EXPORTS_IN_VITE = '__vite_ssr_exports__';

/** The `this` of a Vite hook. */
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
 * True if a browser will run this module. The config cannot tell us, because the command line may turn browser mode on,
 * and one plugin instance may serve several projects.
 */
export function isForBrowser({ environment }: ViteContext): boolean {
  const { consumer, dev, plugins = [] } = environment?.config ?? {};
  return (
    consumer === 'client' &&
    !dev?.moduleRunnerTransform &&
    plugins.some(({ name }) => name.startsWith('vitest:browser'))
  );
}
