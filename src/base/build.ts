// The build fills these in.

declare const PACKAGE_VERSION: string;
declare const SOURCE_HASH: string;

export const VERSION: string = PACKAGE_VERSION;
/** Tells two builds of one version apart. */
export const BUILD: string = `${PACKAGE_VERSION} (build ${SOURCE_HASH})`;
