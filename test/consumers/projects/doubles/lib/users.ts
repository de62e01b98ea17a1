import { ConflictException, Inject, Injectable, NotFoundException } from '@nestjs/common';

export interface User {
  id: number;
  email: string;
}

export abstract class UserRepository {
  private readonly rows: User[] = [];

  async findOne(where: Partial<User>): Promise<User | null> {
    return this.rows.find(({ id, email }) => id === where.id || email === where.email) ?? null;
  }

  async save(user: Omit<User, 'id'>): Promise<User> {
    throw new Error(`no database for ${user.email}`);
  }

  async delete(id: number): Promise<void> {
    throw new Error(`no database for ${id}`);
  }
}

@Injectable()
export class UserService {
  @Inject(UserRepository) private readonly users!: UserRepository;

  async register(email: string): Promise<User> {
    if (await this.users.findOne({ email })) throw new ConflictException();
    return this.users.save({ email });
  }

  async remove(id: number): Promise<void> {
    if (!(await this.users.findOne({ id }))) throw new NotFoundException();
    await this.users.delete(id);
  }
}
