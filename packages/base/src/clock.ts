// Durations and times of day, as people write them.
import { InputError } from './errors.ts';
import { SECONDS_PER_DAY } from './units.ts';

const SECONDS_PER_UNIT: Record<string, number> = { s: 1, m: 60, min: 60, h: 3600, d: SECONDS_PER_DAY };

/** Reads `90s`, `15m`, `1h`, `1h30m` or plain seconds. */
export function parseDurationS(duration: string | number): number {
  const text = String(duration).toLowerCase().replaceAll(' ', '');
  if (/^\d+(\.\d+)?$/.test(text)) return Number(text);
  const parts = [...text.matchAll(/(\d+(?:\.\d+)?)(min|s|m|h|d)/g)];
  if (parts.length === 0 || parts.map(([whole]) => whole).join('') !== text) {
    throw new InputError(`"${duration}" is not a duration; write it like 90s, 15m, 1h or 600`);
  }
  return parts.reduce((sum, [, amount, unit]) => sum + Number(amount) * SECONDS_PER_UNIT[unit], 0);
}

export function formatDuration(durationS: number): string {
  if (durationS > 0 && durationS % 3600 === 0) return `${durationS / 3600}h`;
  return durationS > 0 && durationS % 60 === 0 ? `${durationS / 60}m` : `${durationS}s`;
}

/** Reads `08:00` or `08:00:30` as seconds from midnight. Hours may pass 24, for the next day. */
export function parseClockS(clock: string): number {
  const match = /^(\d{1,3}):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?$/.exec(clock.trim());
  if (!match) throw new InputError(`"${clock}" is not a time of day; write it like 08:00 or 08:00:30`);
  return Number(match[1]) * 3600 + Number(match[2]) * 60 + Number(match[3] ?? 0);
}

/** `08:00:00`, or `2006-10-03T08:00:00` where there is a date. */
export function formatClock(timeS: number, date?: string): string {
  const wholeS = Math.round(timeS);
  if (date) return new Date(Date.parse(`${date}T00:00:00Z`) + wholeS * 1000).toISOString().slice(0, 19);
  const parts = [Math.floor(wholeS / 3600), Math.floor(wholeS / 60) % 60, wholeS % 60];
  return parts.map((part) => String(part).padStart(2, '0')).join(':');
}
