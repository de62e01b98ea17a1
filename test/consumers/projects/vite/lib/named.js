const greet = () => 'real';

export const inner = () => greet();
export default greet;
