/** Of the project, and no package. */
export function isProjectFile(url: string): boolean {
  return !/[\\/]node_modules[\\/]|^(?:data|node):/.test(url);
}
