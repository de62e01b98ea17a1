import fakethrough from 'fakethrough/vite';

export default { plugins: [fakethrough()] };
