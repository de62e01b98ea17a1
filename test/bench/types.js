// Prints how many seconds tsc takes to check 20 tests with doubles of Prisma's and OpenAI's clients. It uses the
// packages and the generated client that `npm run test:consumers -- clients.test.js` leaves behind.

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { clients, run } from '../consumers/kit.js';

const folder = join(clients.work, 'clients');
const makers = { fakethrough: 'fakeObject', 'jest-mock-extended': 'mockDeep' };
const median = (values) => values.sort((a, b) => a - b)[values.length >> 1];

function check(library) {
  const test = `{ const prisma = make<PrismaClient>(), openai = make<OpenAI>();
    prisma.user.findMany.mockResolvedValue([{ id: 1, name: 'Ada' }]); prisma.post.count.mockResolvedValue(3);
    openai.models.retrieve.mockRejectedValue(new Error()); serve(prisma, openai); }`;
  const source = `import { ${makers[library]} as make } from '${library}'; import type OpenAI from 'openai';
    import type { PrismaClient } from './generated/client.ts'; declare function serve(prisma: PrismaClient, openai: OpenAI): void;
    ${test.repeat(20)}`;
  writeFileSync(join(folder, 'timed.mts'), source);
  const options =
    '--strict --noEmit --skipLibCheck --allowImportingTsExtensions --module nodenext --target esnext --types node';
  const output = run(
    folder,
    process.execPath,
    clients.tool('typescript/bin/tsc'),
    ...options.split(' '),
    '--diagnostics',
    'timed.mts',
  );
  return ['Check', 'Total'].map((part) => Number(new RegExp(`${part} time: +([\\d.]+)`).exec(output)[1]));
}

const rounds = Array.from({ length: 5 }, () => Object.keys(makers).map(check));
for (const [at, library] of Object.keys(makers).entries()) {
  const [checking, all] = [0, 1].map((part) => median(rounds.map((round) => round[at][part])));
  console.log(`${library}: ${checking} s to check, ${all} s in all`);
}
