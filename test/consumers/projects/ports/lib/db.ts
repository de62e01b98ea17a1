export interface Order {
  id: string;
  total: number;
  email: string;
  placed: Date;
  items: string[];
}

const offline = (): never => {
  throw new Error('the real database was reached');
};

export const findOrder = async (_id: string): Promise<Order> => offline();
export const markPaid = async (_id: string): Promise<void> => offline();
export const dropOrder = async (_id: string): Promise<void> => offline();
