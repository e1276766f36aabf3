// A message names its remedy as the caller would give it: a flag on the command line, an option in the library.

let isCommandLine = false;

/** The command line calls this once, before any work. */
export function speakToCommandLine(): void {
  isCommandLine = true;
}

/** Of two wordings, the one that suits the caller. */
export function forCaller(inLibrary: string, onCommandLine: string): string {
  return isCommandLine ? onCommandLine : inLibrary;
}

/** `optionName('dateOrder', 'dmy')` is `--date-order dmy`, or `{ dateOrder: 'dmy' }` in the library. */
export function optionName(name: string, value?: string): string {
  const flag = `--${name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
  if (value === undefined) return forCaller(`{ ${name} }`, flag);
  return forCaller(`{ ${name}: '${value}' }`, `${flag} ${value}`);
}
