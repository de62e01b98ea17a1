import { ConflictException, NotFoundException } from '@nestjs/common';
import { Test } from '@nestjs/testing';
import { UserRepository, UserService } from './lib/users';

const ada = { id: 1, email: 'ada@example.test' };
let service: UserService;
let users: jest.Mocked<UserRepository>;

beforeEach(async () => {
  users = {
    findOne: jest.fn().mockResolvedValue(null),
    save: jest.fn(),
    delete: jest.fn(),
  } as unknown as jest.Mocked<UserRepository>;
  const providers = [UserService, { provide: UserRepository, useValue: users }];
  service = (await Test.createTestingModule({ providers }).compile()).get(UserService);
});

test('registers a new user', async () => {
  users.save.mockResolvedValue(ada);
  expect(await service.register(ada.email)).toEqual(ada);
  expect(users.save).toHaveBeenCalledWith({ email: ada.email });
});

test('refuses a known address', async () => {
  users.findOne.mockResolvedValue(ada);
  await expect(service.register(ada.email)).rejects.toThrow(ConflictException);
  expect(users.save).not.toHaveBeenCalled();
});

test('passes on a failure of the database', async () => {
  users.save.mockRejectedValue(new Error('timeout'));
  await expect(service.register(ada.email)).rejects.toThrow('timeout');
});

test('removes only a user who exists', async () => {
  users.findOne.mockResolvedValueOnce(ada);
  users.delete.mockResolvedValue();
  await service.remove(1);
  await expect(service.remove(2)).rejects.toThrow(NotFoundException);
  expect(users.delete.mock.calls).toEqual([[1]]);
});
