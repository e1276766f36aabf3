import { InputError } from '@cellway/base';
import { type Attributes, readXml } from '../xml/read-xml.ts';
import { emptyTags, type Member, type OsmData, type Tags } from './osm-data.ts';

export function readOsmXml(chunks: Iterable<Uint8Array>, file: string, data: OsmData): void {
  let own: Attributes = {};
  let tags: Tags | undefined;
  let nodes: number[] = [];
  let members: Member[] = [];
  let remark: string | undefined;

  function openPart(name: string, attributes: Attributes): void {
    const { k, v, ref, type = '', role = '', lon, lat } = attributes;
    if (name === 'tag' && k !== undefined) (tags ??= emptyTags())[k] = v;
    else if (name === 'member') members.push({ type, role, ref: Number(ref) });
    else if (name === 'nd') {
      nodes.push(Number(ref));
      // Overpass's `out geom` gives the places here.
      if (lon !== undefined) data.addNode(Number(ref), Number(lon), Number(lat));
    }
  }

  function closeElement(name: string): void {
    // An editor's file still holds what was deleted in it.
    if (own.action === 'delete' || own.visible === 'false') return;
    const id = Number(own.id);
    if (name === 'node') data.addNode(id, Number(own.lon), Number(own.lat), tags);
    else if (name === 'way' && tags) data.addWay({ id, nodes, tags });
    else if (name === 'relation' && tags) data.addRelation({ id, members, tags });
    else if (name === 'bounds' && own.minlon !== undefined)
      data.bounds = [Number(own.minlon), Number(own.minlat), Number(own.maxlon), Number(own.maxlat)];
    else if (name === 'remark' && remark?.includes('error'))
      throw new InputError(`the download broke off (${remark.trim().slice(0, 120)}); fetch a smaller area`);
  }

  readXml(chunks, file, {
    open(name, attributes, depth) {
      if (depth === 0 && name !== 'osm')
        throw new InputError(
          `this is <${name}>, not an OpenStreetMap file; if it is a failed download, fetch it again`,
        );
      if (depth === 2) return openPart(name, attributes);
      if (depth !== 1) return;
      own = attributes;
      tags = undefined;
      remark = name === 'remark' ? '' : undefined;
      if (name !== 'node') [nodes, members] = [[], []];
    },
    close: (name, depth) => void (depth === 1 && closeElement(name)),
    text: (text) => void (remark !== undefined && (remark += text)),
  });
}
