export class Mailer {
  send(_to: string, _text: string, done: (error: Error | null, id?: string) => void): void {
    done(new Error('real mail was sent'));
  }

  close(): void {}
}
