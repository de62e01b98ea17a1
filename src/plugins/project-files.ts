/** True for a file outside `node_modules`. */
export function isProjectFile(url: string): boolean {
  return !/[\\/]node_modules[\\/]|^(?:data|node):/.test(url);
}
