import type { NextFunction, Request, Response } from 'express';

export function showOrder(find: (id: string) => Promise<{ id: string } | undefined>) {
  return async (req: Request<{ id: string }>, res: Response, next: NextFunction): Promise<void> => {
    try {
      const order = await find(req.params.id);
      if (order) res.status(200).json(order);
      else res.status(404).json({ error: 'no such order' });
    } catch (error) {
      next(error);
    }
  };
}
