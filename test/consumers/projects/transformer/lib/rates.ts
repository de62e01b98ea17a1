export const rate = (): number => 10;
