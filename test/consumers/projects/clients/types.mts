// Compiled, never run: doubles and fakes with the real types of three clients, and no cast.

import type { NodePgDatabase } from 'drizzle-orm/node-postgres';
import { integer, pgTable, text } from 'drizzle-orm/pg-core';
import { fakeObject, faker, partial, rejects, resolves } from 'fakethrough';
import type OpenAI from 'openai';
import type { Prisma, PrismaClient } from './generated/client.ts';

const ada = { id: 1, name: 'Ada' };
const users = pgTable('users', { id: integer().primaryKey(), name: text().notNull() });
type Database = NodePgDatabase<{ users: typeof users }>;
declare function serve(prisma: PrismaClient, db: Database, openai: OpenAI): void;

const prisma = fakeObject<PrismaClient>({ user: { findMany: resolves([ada]), findUnique: resolves(null) } });
prisma.user.create.once(rejects(new Error('conflict'))).once(resolves(ada));
prisma.post.count.mockResolvedValue(3);
prisma.user.deleteMany.answer(resolves({ count: 1 }));
prisma.$transaction.mockImplementation((work: (client: Prisma.TransactionClient) => Promise<unknown>) => work(prisma));
export const found: { name: string }[] = await prisma.user.findMany({ where: { id: 1 } });
// @ts-expect-error: a wrong answer
prisma.user.findMany.once(resolves([{ id: 'one' }]));
// @ts-expect-error: no such model
prisma.comment.count.once(resolves(1));

const db = fakeObject<Database>({ query: { users: { findMany: resolves([ada]) } } });
db.query.users.findFirst.mockResolvedValue(ada);
db.select.answer(() => fakeObject());

const openai = fakeObject<OpenAI>({
  chat: { completions: { create: resolves(partial({ choices: [{ message: { content: 'Hi' } }] })) } },
});
openai.embeddings.create.once(resolves(partial({ data: [{ embedding: [1] }] })));
openai.models.retrieve.mockRejectedValue(new Error('gone'));
// @ts-expect-error: a wrong answer
openai.models.retrieve.mockResolvedValue('gpt');
serve(prisma, db, openai);

declare const real: PrismaClient;
faker(real.user, 'findMany', resolves([ada]));
faker(real.user, 'findUnique', resolves(null));
faker(real.user, 'create', resolves(ada));
faker(real.user, 'count', resolves(1));
faker(real.user, 'deleteMany', resolves({ count: 1 }));
