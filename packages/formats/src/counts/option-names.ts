import { forCaller, optionName } from '@cellway/base';

/** The options that the library names otherwise than the command line: its wording, and the flag's name. */
const NAMES = {
  countColumns: ['{ countColumns }', 'countColumn'],
  detectorColumns: ['{ detectorColumns }', 'detectorColumn'],
  from: ['{ period: { from } }', 'from'],
  to: ['{ period: { to } }', 'to'],
  detectors: ['readDetectorSites', 'detectors'],
};

export function optionFor(option: keyof typeof NAMES): string {
  const [inLibrary, flag] = NAMES[option];
  return forCaller(inLibrary, optionName(flag));
}
