/** The base of every error that deep throws. `code` is stable; the message is for people. */
export class DeepError extends Error {
  declare readonly code: string;

  constructor(code: string, message: string, options?: ErrorOptions) {
    super(message, options);
    this.name = 'DeepError';
    this.code = code;
  }
}
