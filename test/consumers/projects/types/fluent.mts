// Compiled, never run. TypeScript 5.2 needs an annotation on `res`.

import { fakeFn, partial } from 'fakethrough';

interface Response {
  status(code: number): this;
  json(body: unknown): this;
}

const res = partial<Response>({ status: fakeFn(() => res), json: fakeFn() });
// @ts-expect-error: it is a Response, and no `any`
res.satus(200);

const status = fakeFn((_code) => later);
const later = partial<Response>({ status });
