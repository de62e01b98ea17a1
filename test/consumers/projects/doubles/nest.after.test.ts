import { ConflictException, NotFoundException } from '@nestjs/common';
import { Test } from '@nestjs/testing';
import { type FakeInstance, fakeInstance, rejects, resolves, sequence } from 'fakethrough';
import { UserRepository, UserService } from './lib/users';

const ada = { id: 1, email: 'ada@example.test' };
let service: UserService;
let users: FakeInstance<UserRepository>;

beforeEach(async () => {
  users = fakeInstance(UserRepository, { findOne: resolves(null) });
  const providers = [UserService, { provide: UserRepository, useValue: users }];
  service = (await Test.createTestingModule({ providers }).compile()).get(UserService);
});

test('registers a new user', async () => {
  users.save.answer(resolves(ada));
  expect(await service.register(ada.email)).toEqual(ada);
  expect(users.save).toHaveBeenCalledWith({ email: ada.email });
});

test('refuses a known address', async () => {
  users.findOne.answer(resolves(ada));
  await expect(service.register(ada.email)).rejects.toThrow(ConflictException);
  expect(users.save).not.toHaveBeenCalled();
});

test('passes on a failure of the database', async () => {
  users.save.answer(rejects(new Error('timeout')));
  await expect(service.register(ada.email)).rejects.toThrow('timeout');
});

test('removes only a user who exists', async () => {
  users.findOne.answer(sequence(resolves(ada)));
  users.delete.answer(resolves());
  await service.remove(1);
  await expect(service.remove(2)).rejects.toThrow(NotFoundException);
  expect(users.delete.args).toEqual([[1]]);
});
