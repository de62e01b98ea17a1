/** Of the project, and no package. */
export function isOwn(url: string): boolean {
  return !/[\\/]node_modules[\\/]|^(?:data|node):/.test(url);
}
