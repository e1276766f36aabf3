// The OpenStreetMap PBF format: blocks of protocol buffers, each packed with zlib.
import { InputError } from '@cellway/base';
import { unzlibSync } from 'fflate';
import { PbfReader } from 'pbf';
import { type Files, joinChunks } from '../files.ts';
import { emptyTags, type OsmData, type Tags } from './osm-data.ts';

// The format's own limits.
const MOST_HEADER_BYTES = 64 * 1024;
const MOST_BLOCK_BYTES = 32 * 1024 * 1024;
const KNOWN_FEATURES = ['OsmSchema-V0.6', 'DenseNodes'];
const MEMBER_TYPES = ['node', 'way', 'relation'];
const NANO = 1e9;

interface Block {
  strings: string[];
  granularity: number;
  latOffset: number;
  lonOffset: number;
  data: OsmData;
}

/** Calls the reader for each field that has one, and skips the others. */
function readFields(bytes: Uint8Array, readers: Record<number, (pbf: PbfReader) => unknown>): void {
  const pbf = new PbfReader(bytes);
  pbf.readFields((field) => readers[field]?.(pbf), undefined);
}

/** A run of numbers, which must end within its message. */
function packed(pbf: PbfReader, into: number[], isSigned: boolean): void {
  const end = pbf.readPackedEnd();
  if (end > pbf.length) throw new RangeError('a list runs past its message');
  while (pbf.pos < end) into.push(isSigned ? pbf.readSVarint() : pbf.readVarint());
}

function addUp(differences: number[]): number[] {
  for (let i = 1; i < differences.length; i++) differences[i] += differences[i - 1];
  return differences;
}

function addNode(
  { data, granularity, lonOffset, latOffset }: Block,
  id: number,
  lon: number,
  lat: number,
  tags?: Tags,
): void {
  data.addNode(id, (lonOffset + granularity * lon) / NANO, (latOffset + granularity * lat) / NANO, tags);
}

function readDenseNodes(bytes: Uint8Array, block: Block): void {
  const [ids, lats, lons, pairs]: number[][] = [[], [], [], []];
  readFields(bytes, {
    1: (pbf) => packed(pbf, ids, true),
    8: (pbf) => packed(pbf, lats, true),
    9: (pbf) => packed(pbf, lons, true),
    10: (pbf) => packed(pbf, pairs, false),
  });
  [ids, lats, lons].forEach(addUp);
  for (let i = 0, at = 0; i < ids.length; i++, at++) {
    let tags: Tags | undefined;
    for (; pairs[at]; at += 2)
      (tags ??= emptyTags())[block.strings[pairs[at]]] = block.strings[pairs[at + 1]];
    addNode(block, ids[i], lons[i], lats[i], tags);
  }
}

/** Nodes, ways and relations share their first three fields; fields 8 to 10 are each kind's own. */
function readElement(bytes: Uint8Array, kind: 'node' | 'way' | 'relation', block: Block): void {
  const { strings, data } = block;
  const [keys, values, eighth, ninth, tenth]: number[][] = [[], [], [], [], []];
  let id = 0;
  const pbf = new PbfReader(bytes);
  pbf.readFields((field) => {
    if (field === 1) id = kind === 'node' ? pbf.readSVarint() : pbf.readVarint(true);
    else if (field === 2 || field === 3) packed(pbf, field === 2 ? keys : values, false);
    else if (field === 8) packed(pbf, eighth, kind !== 'relation');
    else if (field === 9) packed(pbf, ninth, true);
    else if (field === 10 && kind === 'relation') packed(pbf, tenth, false);
  }, undefined);
  if (kind === 'way' && !keys.some((key) => strings[key] === 'highway')) return;
  const tags = emptyTags();
  keys.forEach((key, i) => (tags[strings[key]] = strings[values[i]]));
  if (kind === 'node') addNode(block, id, ninth[0], eighth[0], tags);
  else if (kind === 'way') data.addWay({ id, nodes: addUp(eighth), tags });
  else {
    const members = addUp(ninth).map((ref, i) => ({
      ref,
      role: strings[eighth[i]],
      type: MEMBER_TYPES[tenth[i]],
    }));
    data.addRelation({ id, members, tags });
  }
}

function readDataBlock(bytes: Uint8Array, data: OsmData): void {
  const block: Block = { strings: [], granularity: 100, latOffset: 0, lonOffset: 0, data };
  const groups: Uint8Array[] = [];
  readFields(bytes, {
    1: (pbf) => readFields(pbf.readBytes(), { 1: (table) => block.strings.push(table.readString()) }),
    2: (pbf) => groups.push(pbf.readBytes()),
    17: (pbf) => (block.granularity = pbf.readVarint()),
    19: (pbf) => (block.latOffset = pbf.readVarint(true)),
    20: (pbf) => (block.lonOffset = pbf.readVarint(true)),
  });
  for (const group of groups) {
    readFields(group, {
      1: (pbf) => readElement(pbf.readBytes(), 'node', block),
      2: (pbf) => readDenseNodes(pbf.readBytes(), block),
      3: (pbf) => readElement(pbf.readBytes(), 'way', block),
      4: (pbf) => readElement(pbf.readBytes(), 'relation', block),
    });
  }
}

function readHeaderBlock(bytes: Uint8Array, data: OsmData): void {
  const box: number[] = [];
  const side = (at: number) => (pbf: PbfReader) => (box[at] = pbf.readSVarint() / NANO);
  readFields(bytes, {
    1: (pbf) => readFields(pbf.readBytes(), { 1: side(0), 2: side(2), 3: side(3), 4: side(1) }),
    4(pbf) {
      const feature = pbf.readString();
      if (!KNOWN_FEATURES.includes(feature))
        throw new InputError(
          `it needs "${feature.slice(0, 40)}", which is not read; use a plain extract without history`,
        );
    },
  });
  if (box.length === 4) data.bounds = [box[0], box[1], box[2], box[3]];
}

function unpackBlob(bytes: Uint8Array, unzlib: Files['unzlib']): Uint8Array {
  let size = 0;
  let raw: Uint8Array | undefined;
  let zlib: Uint8Array | undefined;
  readFields(bytes, {
    1: (pbf) => (raw = pbf.readBytes()),
    2: (pbf) => (size = pbf.readVarint()),
    3: (pbf) => (zlib = pbf.readBytes()),
  });
  if (raw) return raw;
  if (!zlib) throw new InputError('it is packed with other than zlib; convert it with "osmium cat"');
  if (size > MOST_BLOCK_BYTES) throw new RangeError('a block is too large');
  return unzlib?.(zlib, size) ?? unzlibSync(zlib, { out: new Uint8Array(size) });
}

/** Hands out a stream's bytes in pieces of any size. */
class Pieces {
  offset = 0;
  private held: Uint8Array = new Uint8Array(0);

  constructor(private readonly chunks: Iterator<Uint8Array>) {}

  /** Fewer than asked for only at the end. */
  take(count: number): Uint8Array {
    const parts = [this.held];
    for (let size = this.held.length; size < count; size += parts[parts.length - 1].length) {
      const next = this.chunks.next();
      if (next.done) break;
      parts.push(next.value);
    }
    const all = joinChunks(parts);
    this.held = all.subarray(count);
    this.offset += count;
    return all.subarray(0, count);
  }

  takeWhole(count: number, mostBytes: number): Uint8Array {
    const bytes = count <= mostBytes ? this.take(count) : undefined;
    if (bytes?.length !== count) throw new RangeError('a block is cut short');
    return bytes;
  }
}

export function readPbf(
  chunks: Iterable<Uint8Array>,
  file: string,
  data: OsmData,
  unzlib?: Files['unzlib'],
): void {
  const pieces = new Pieces(chunks[Symbol.iterator]());
  for (let start = 0, size = pieces.take(4); size.length > 0; start = pieces.offset, size = pieces.take(4)) {
    try {
      let [type, blobBytes] = ['', 0];
      const headerBytes = new DataView(size.buffer, size.byteOffset, size.length).getUint32(0);
      readFields(pieces.takeWhole(headerBytes, MOST_HEADER_BYTES), {
        1: (pbf) => (type = pbf.readString()),
        3: (pbf) => (blobBytes = pbf.readVarint()),
      });
      const blob = pieces.takeWhole(blobBytes, MOST_BLOCK_BYTES);
      if (type === 'OSMHeader') readHeaderBlock(unpackBlob(blob, unzlib), data);
      else if (type === 'OSMData') readDataBlock(unpackBlob(blob, unzlib), data);
    } catch (error) {
      const fault =
        error instanceof InputError
          ? error.message
          : 'the block is cut short or damaged; fetch the file again';
      throw new InputError(`${file}, byte ${start}: ${fault}`);
    }
  }
}
