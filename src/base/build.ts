// The build script replaces these two constants.

declare const PACKAGE_VERSION: string;
declare const SOURCE_HASH: string;

export const VERSION: string = PACKAGE_VERSION;
/** Distinguishes two builds of the same version. */
export const BUILD: string = `${PACKAGE_VERSION} (build ${SOURCE_HASH})`;
