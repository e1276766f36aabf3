import type { Lights, PhaseEvent } from '@cellway/signals';

/** A phase's greens that began in the period. */
export interface GreenSums {
  signal: string;
  phase: number;
  greensS: number[];
  ends: Partial<Record<PhaseEvent, number>>;
}

/** Fills a list as the run goes on. */
export function watchGreens(lights: Lights, fromS: number): GreenSums[] {
  const all: GreenSums[] = [];
  const byPhase = new Map<string, { sums: GreenSums; beganS?: number }>();
  lights.listen((timeS, signal, phase, event) => {
    if (timeS < fromS) return;
    const key = `${phase} ${signal}`;
    if (event === 'green' && !byPhase.has(key)) {
      byPhase.set(key, { sums: { signal, phase, greensS: [], ends: {} } });
      all.push(byPhase.get(key)!.sums);
    }
    const watched = byPhase.get(key);
    if (event === 'green') watched!.beganS = timeS;
    else if (watched?.beganS === undefined) return;
    else if (event !== 'yellow') watched.sums.ends[event] = (watched.sums.ends[event] ?? 0) + 1;
    else {
      watched.sums.greensS.push(timeS - watched.beganS);
      watched.beganS = undefined;
    }
  });
  return all;
}
