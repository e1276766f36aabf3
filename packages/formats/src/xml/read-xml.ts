import { InputError } from '@cellway/base';
import { slices } from '../files.ts';
import { type XmlHandler, XmlScanner } from './scanner.ts';

export type { Attributes, XmlHandler } from './scanner.ts';

const MOST_BYTES_BETWEEN_TAGS = 32e6;

type Decoder = InstanceType<typeof TextDecoder>;

function decoderFor(head: Uint8Array, file: string): Decoder {
  if (head[0] === 0xff && head[1] === 0xfe) return new TextDecoder('utf-16le');
  if (head[0] === 0xfe && head[1] === 0xff) return new TextDecoder('utf-16be');
  const declared = /^<\?xml[^>]*encoding=["']([\w-]+)/.exec(
    String.fromCharCode(...head.subarray(0, 100)),
  )?.[1];
  try {
    return new TextDecoder(declared && !/^utf/i.test(declared) ? declared : 'utf-8');
  } catch {
    throw new InputError(`${file}: the encoding "${declared}" is not known; save the file as UTF-8`);
  }
}

/** Decodes a stream. Whole characters of UTF-8 go to a decoder that does not stream, which is several times as fast. */
function pieceDecoder(streaming: Decoder): (piece: Uint8Array) => string {
  const whole = new TextDecoder('utf-8', { ignoreBOM: true });
  // The first piece may open with a byte-order mark, which only the stream drops.
  let isBetweenCharacters = false;
  return (piece) => {
    const endsWhole = streaming.encoding === 'utf-8' && piece[piece.length - 1] < 128;
    const isWhole = isBetweenCharacters && endsWhole;
    isBetweenCharacters = endsWhole;
    return isWhole ? whole.decode(piece) : streaming.decode(piece, { stream: true });
  };
}

/** A slice of a string keeps all of it alive, here 64 kB of the file. Copy the values that outlast the reading. */
export function ownCopy(value: string): string {
  return value.length < 13 ? value : [value.slice(0, 1), value.slice(1)].join('');
}

/** Streams an XML file through a handler. Entities of the file's own are refused, and so is deep nesting. */
export function readXml(chunks: Iterable<Uint8Array>, file: string, handler: XmlHandler): void {
  const scanner = new XmlScanner(handler);
  let held = '';
  const scan = (isLast: boolean): void => {
    try {
      scanner.write(held);
      held = '';
      if (scanner.pendingLength > MOST_BYTES_BETWEEN_TAGS)
        throw new InputError('over 32 MB pass without a tag; check where it came from');
      if (isLast) scanner.end();
    } catch (error) {
      throw error instanceof InputError
        ? new InputError(`${file}, line ${scanner.line}: ${error.message}`)
        : error;
    }
  };
  let decode: ReturnType<typeof pieceDecoder> | undefined;
  for (const chunk of chunks) {
    for (const slice of slices(chunk)) {
      held += (decode ??= pieceDecoder(decoderFor(slice, file)))(slice);
      // An unfinished piece is scanned again from its start, so wait until the text has doubled.
      if (held.length >= scanner.pendingLength) scan(false);
    }
  }
  if (!decode) throw new InputError(`${file}: the file is empty; fetch or save it again`);
  scan(true);
}
