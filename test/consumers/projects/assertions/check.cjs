const assert = require('node:assert');

/** Runs each failing assertion as a fake, and fails if the call falls through. */
module.exports = async ({ faker }, complaints) => {
  const swallowed = [];
  for (const complaint of complaints) {
    const mail = { send: () => 'real' };
    const handle = faker(mail, 'send', complaint);
    try {
      swallowed.push(`${await mail.send('WRONG')}: ${complaint}\n${handle.calls[0].declined?.stack}`);
    } catch {
      // It reached the caller.
    }
    handle.restore();
  }
  assert.ok(complaints.length > 0 && swallowed.length === 0, swallowed.join('\n\n'));
};

/** What Jest and Vitest have in common. */
module.exports.ofExpect = (expect) => [
  (text) => expect(text.body).toMatch(/hello/),
  (text) => expect(text.body).toContain(1),
  (text) => expect(text).toBeGreaterThan('a'),
  (text) => expect(text).toHaveBeenCalled(),
  (text) => expect(text.body).toHaveLength(1),
  (text) => expect(text.body).toHaveProperty('a'),
  (text) => expect(text).toThrow(),
  (text) => expect(text).toBeInstanceOf(1),
  (text) => expect(text).toMatchObject(1),
  (text) => expect(text).toEqual(expect.any()),
  (text) => expect(text).toEqual(expect.stringMatching(1)),
  (text) => expect(text).resolves.toBe(1),
  async (text) => await expect(Promise.reject(text)).resolves.toBe(1),
  async (text) => await expect(Promise.resolve(text)).rejects.toBe(1),
];
