import { InputError, type Notices } from '@cellway/base';
import { analyse } from 'chardet';
import { joinChunks } from '../files.ts';
import { MOST_TEXT_BYTES, tooLarge, unpackGzip } from './gzip.ts';

export interface DecodeOptions {
  /** A label that `TextDecoder` knows, such as `windows-1250`. A byte-order mark overrules it. */
  encoding?: string;
  /** Told when a code page had to be guessed. */
  notices?: Notices;
}

const FIRST_PIECE_BYTES = 2 ** 20;
/** Small enough for its rows to be collected young. */
const PIECE_BYTES = 2 ** 15;
const [LINE_FEED, RETURN] = [10, 13];
const SAMPLE_BYTES = 65_536;
const WESTERN = 'windows-1252';
const OTHER_SCRIPTS = /^(windows-125[1356]|ISO-8859-[5-8]|KOI8-R|Shift_JIS|EUC-..|Big5|GB18030)$/i;

/**
 * A file's text, however it was saved: UTF-8 or UTF-16 with or without a byte-order mark, or a legacy
 * code page, gzipped or not. Every line ends in `\n`.
 */
export function decodeText(bytes: Uint8Array, file = 'the file', options: DecodeOptions = {}): string {
  const plain = unpackGzip(bytes, file);
  if (plain.length > MOST_TEXT_BYTES) throw tooLarge(file, MOST_TEXT_BYTES);
  const encoding = markedEncoding(plain) ?? options.encoding ?? unmarkedUtf16(plain);
  const text = encoding ? decodeAs(plain, encoding, file) : decodeUnmarked(plain, file, options.notices);
  return plainLines(text, file);
}

/**
 * The same text piece by piece, each of whole lines, from bytes that are already unpacked.
 * A file of up to a megabyte comes as one piece.
 */
export function* decodePieces(
  chunks: Iterable<Uint8Array>,
  file: string,
  options: DecodeOptions = {},
): Iterable<string> {
  let waiting: Uint8Array[] = [];
  let waitingBytes = 0;
  let pieceBytes = FIRST_PIECE_BYTES;
  let encoding: string | undefined;
  let isFirst = true;
  const decode = (bytes: Uint8Array): string => {
    if (encoding) return plainLines(decodeAs(bytes, encoding, file), file);
    const onGuess = (guess: string): void => void (encoding = guess);
    return plainLines(decodeUnmarked(bytes, file, options.notices, onGuess), file);
  };
  const joined = (): Uint8Array => {
    const bytes = joinChunks(waiting);
    if (isFirst) encoding = markedEncoding(bytes) ?? options.encoding ?? unmarkedUtf16(bytes);
    isFirst = false;
    return bytes;
  };
  for (const chunk of chunks) {
    waiting.push(chunk);
    if ((waitingBytes += chunk.length) <= pieceBytes) continue;
    if (waitingBytes > MOST_TEXT_BYTES) throw tooLarge(file, MOST_TEXT_BYTES);
    const bytes = joined();
    const end = afterLastLine(bytes, encoding);
    if (end > 0) yield decode(bytes.subarray(0, end));
    [waiting, waitingBytes] = [[bytes.subarray(end)], bytes.length - end];
    pieceBytes = 2 * waitingBytes + PIECE_BYTES;
  }
  yield decode(joined());
}

/** Where the last line that is surely whole ends. A carriage return may yet be followed by a line feed. */
function afterLastLine(bytes: Uint8Array, encoding = ''): number {
  const unitBytes = /^utf-?16/i.test(encoding) ? 2 : 1;
  const low = Number(/^utf-?16be/i.test(encoding));
  const unitAt = (at: number): number => (unitBytes === 2 && bytes[at + 1 - low] !== 0 ? 0 : bytes[at + low]);
  for (let end = bytes.length - (bytes.length % unitBytes) - unitBytes; end > 0; end -= unitBytes) {
    const [last, next] = [unitAt(end - unitBytes), unitAt(end)];
    if (last === LINE_FEED || (last === RETURN && next !== LINE_FEED && next !== RETURN)) return end;
  }
  return 0;
}

function plainLines(text: string, file: string): string {
  if (text.includes('\0')) {
    throw new InputError(`${file}: this is not a text file, or is in UTF-32; save it as text in UTF-8`);
  }
  // DOS programs end a file with Ctrl-Z.
  const body = text.endsWith('\x1a') ? text.slice(0, -1) : text;
  const unmarked = body.replace(/^\uFEFF+/, '');
  return unmarked.includes('\r') ? unmarked.replace(/\r{1,2}\n|\r/g, '\n') : unmarked;
}

function markedEncoding([first, second, third]: Uint8Array): string | undefined {
  if (first === 0xef && second === 0xbb && third === 0xbf) return 'utf-8';
  if (first === 0xff && second === 0xfe) return 'utf-16le';
  return first === 0xfe && second === 0xff ? 'utf-16be' : undefined;
}

/** Digits and separators leave every other byte zero. */
function unmarkedUtf16(bytes: Uint8Array): string | undefined {
  const sample = bytes.subarray(0, 2048);
  const zeros = [0, 0];
  sample.forEach((byte, at) => (zeros[at % 2] += Number(byte === 0)));
  if (Math.max(...zeros) <= sample.length / 4) return undefined;
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

function decodeAs(bytes: Uint8Array, encoding: string, file: string): string {
  let decoder: TextDecoder;
  try {
    decoder = new TextDecoder(encoding, { fatal: true });
  } catch {
    throw new InputError(`${file}: "${encoding}" is not an encoding; name one like utf-8 or windows-1250`);
  }
  try {
    // Streaming avoids a short cut in Node 20 that reads Windows-1252 as Latin-1 and loses the euro sign.
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    throw new InputError(`${file}: it is not valid ${encoding}, or is cut short; save it again in UTF-8`);
  }
}

function decodeUnmarked(
  bytes: Uint8Array,
  file: string,
  notices?: Notices,
  onGuess?: (encoding: string) => void,
): string {
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    const encoding = guessCodePage(bytes);
    onGuess?.(encoding);
    notices?.add(`${file} is not UTF-8 and was read as ${encoding}; if names look wrong, save it in UTF-8`);
    return decodeAs(bytes, encoding, file);
  }
}

/**
 * Statistics cannot tell the Latin code pages apart in a table of mostly digits, so they are trusted only
 * for other scripts, whose bytes above 127 come in runs and not as lone accents.
 */
function guessCodePage(bytes: Uint8Array): string {
  const from = bytes.findIndex((byte) => byte > 127);
  const sample = bytes.subarray(from, from + SAMPLE_BYTES);
  const high = sample.filter((byte) => byte > 127).length;
  const following = sample.filter((byte, at) => byte > 127 && sample[at - 1] > 127).length;
  if (following < 4 || following < high / 2) return WESTERN;
  const fits = (encoding: string): boolean => !new TextDecoder(encoding).decode(bytes).includes('\uFFFD');
  return analyse(sample).find(({ name }) => OTHER_SCRIPTS.test(name) && fits(name))?.name ?? WESTERN;
}
