// Adds up a detector's classes, so that every motor vehicle is counted once.
import { groupBy } from '@cellway/network';
import { plainWords } from '../text/names.ts';
import type { Count } from './count.ts';
import { orNull } from './intervals.ts';
import type { Part, Share } from './parts.ts';
import { fingerprintOf, totalAmong } from './totals.ts';
import { parseTurnDetector } from './turns/names.ts';
import { addUp } from './values.ts';
import { isUnmotorised } from './vehicle-classes.ts';

const WHOLE: Share = { name: '', piece: '', kind: 'all' };
const shareOf = (part: Part): Share => part.share ?? WHOLE;
const sumOf = (parts: readonly Part[]): number => parts.reduce((sum, { count }) => sum + (count ?? NaN), 0);

/** The class that is the sum of the others, where its name leaves that open. */
function hiddenTotal(parts: readonly Part[], mayBe: (share: Share) => boolean): string | undefined {
  const classes = groupBy(parts, (part) => [shareOf(part).name]);
  const name = totalAmong(new Map([...classes].map(([one, own]) => [one, fingerprintOf(own)])));
  return name !== undefined && mayBe(shareOf(classes.get(name)![0])) ? name : undefined;
}

/** The parts of each interval. A figure that comes twice starts another count, for the screening to flag. */
function intervalsOf(parts: readonly Part[]): Part[][] {
  const seen = new Map<string, number>();
  const groups = groupBy(parts, (part) => {
    const [interval, { name, piece }] = [`${part.startS} ${part.minutes}`, shareOf(part)];
    const key = `${interval} ${name}\n${piece}`;
    seen.set(key, (seen.get(key) ?? 0) + 1);
    return [`${interval} ${seen.get(key)}`];
  });
  return [...groups.values()];
}

export function addUpClasses(parts: Part[]): Count[] {
  if (!parts.some(({ share }) => share)) return parts;
  const motor = parts.filter((part) => !isUnmotorised(shareOf(part).kind));
  if (motor.length === 0) return [];
  const classed = motor.filter((part) => shareOf(part).kind !== 'all');
  const heavy = classed.filter((part) => shareOf(part).kind === 'heavy');
  const subtotal = hiddenTotal(heavy, ({ name }) => /\b(heavy|heavies|hgvs?|hv|sv)\b/.test(plainWords(name)));
  const unnamed = hiddenTotal(classed, ({ name, kind }) => !kind && !/\d/.test(name));
  const isTurn = parseTurnDetector(parts[0].detector) !== undefined;
  const tellsHeavy = isTurn && classed.some((part) => shareOf(part).kind !== undefined);
  return intervalsOf(parts.filter((part) => shareOf(part).name !== subtotal)).map((own) => {
    const totals = own.filter((part) => shareOf(part).kind === 'all' || shareOf(part).name === unnamed);
    const total = totals.filter((part) => shareOf(part).name === shareOf(totals[0]).name);
    const others = own.filter((part) => !totals.includes(part));
    const classes = others.filter((part) => !isUnmotorised(shareOf(part).kind));
    const cyclists = others.filter((part) => !classes.includes(part));
    const holdsCyclists = classes.length > 0 && sumOf(cyclists) > 0 && sumOf(total) === sumOf(others);
    const counted = total.length > 0 && !holdsCyclists ? total : classes;
    const measured = counted.map(({ count, speedKmh, occupancy }) => ({
      count: count ?? NaN,
      speedKmh: speedKmh ?? NaN,
      occupancy: occupancy ?? NaN,
    }));
    const sum = addUp(measured, 'classes');
    const { detector, startS, minutes } = own[0];
    const flag = counted.find((part) => part.flag)?.flag;
    const heavies = sumOf(classes.filter((part) => shareOf(part).kind === 'heavy'));
    return {
      detector,
      startS,
      minutes,
      count: orNull(sum.count, 3),
      speedKmh: orNull(sum.speedKmh, 2),
      occupancy: counted.length > 0 ? orNull(sum.occupancy, 6) : null,
      ...(tellsHeavy && heavies <= sum.count && { heavy: heavies }),
      ...(flag && { flag }),
    };
  });
}
