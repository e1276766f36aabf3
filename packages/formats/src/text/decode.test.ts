import { gzipSync } from 'node:zlib';
import { Notices } from '@cellway/base';
import { expect, test } from 'vitest';
import { decodeText } from './decode.ts';
import { unpackGzip } from './gzip.ts';

const TEXT = 'name,count\nMünster Straße,12\n';

test.each([
  ['UTF-8', Buffer.from(TEXT)],
  ['UTF-8 with a mark', Buffer.from(`\uFEFF${TEXT}`)],
  ['UTF-16 with a mark', Buffer.from(`\uFEFF${TEXT}`, 'utf16le')],
  ['UTF-16 without one', Buffer.from(TEXT, 'utf16le')],
  ['big-endian UTF-16', Buffer.from(`\uFEFF${TEXT}`, 'utf16le').swap16()],
  ['Latin-1', Buffer.from(TEXT, 'latin1')],
  ['CRLF', Buffer.from(TEXT.replaceAll('\n', '\r\n'))],
  ['CR', Buffer.from(TEXT.replaceAll('\n', '\r'))],
  ['gzip', gzipSync(TEXT)],
  ['two gzip members', Buffer.concat([gzipSync(TEXT.slice(0, 5)), gzipSync(TEXT.slice(5))])],
])('reads %s', (_, bytes) => {
  expect(decodeText(bytes)).toBe(TEXT);
});

test('tells which code page it guessed, and takes one that is named', () => {
  const notices = new Notices();
  expect(decodeText(Uint8Array.of(0x80, 0x20, 0xb3), 'a.csv', { notices })).toBe('€ ³');
  expect(notices.list()[0].message).toMatch(/a\.csv.*windows-1252/);
  expect(decodeText(Uint8Array.of(0xb3), 'a.csv', { encoding: 'windows-1250' })).toBe('ł');
  expect(() => decodeText(Uint8Array.of(65), 'a.csv', { encoding: 'morse' })).toThrow(/not an encoding/);
});

test('recognises Cyrillic in Windows-1251', () => {
  const text = 'улица,поток\nпроспект мира на пересечении с садовым кольцом,12\nновая площадь,7\n';
  const bytes = Uint8Array.from(text, (letter) => letter.charCodeAt(0) - (letter >= 'а' ? 0x350 : 0));
  expect(decodeText(bytes)).toBe(text);
});

test('refuses binary data, every cut of a gzip file, and a compression bomb', () => {
  expect(() => decodeText(Uint8Array.of(0x89, 80, 78, 71, 0, 1, 2, 3), 'a.png')).toThrow(
    /a\.png.*not a text/,
  );
  const packed = gzipSync(TEXT);
  for (let length = 2; length < packed.length; length++) {
    expect(() => decodeText(packed.subarray(0, length), 'a.gz')).toThrow(/a\.gz.*cut short/);
  }
  expect(() => unpackGzip(gzipSync(Buffer.alloc(3e6)), 'a.gz', 1e6)).toThrow(/more than 1 MB/);
});
