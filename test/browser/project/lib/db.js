if (!globalThis.DB_URL) throw new Error('DB_URL is missing');
export const query = () => 'real';
