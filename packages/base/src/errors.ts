/** Bad input or usage. The message names the file, the place and the remedy, and is shown without a stack. */
export class InputError extends Error {
  override name = 'InputError';
}

/** A check that was asked for has failed. */
export class CheckError extends Error {
  override name = 'CheckError';
}
