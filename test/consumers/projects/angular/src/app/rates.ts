export const vat = (): number => 0.2;
export function gross(net: number): number {
  return net * (1 + vat());
}
export default function currency(): string {
  return 'EUR';
}
