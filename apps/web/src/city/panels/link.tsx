import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { countOf } from '@cellway/base';
import { Canvas, type Paint } from '../../ui/canvas.tsx';
import { cssOf, rampOf } from '../../ui/colour.ts';
import { Button, Figures, Section, SelectField } from '../../ui/controls.tsx';
import { figure } from '../../ui/format.ts';
import { Plot } from '../../ui/plot.tsx';
import { palette } from '../../ui/theme.ts';
import type { City } from '../city.ts';
import { type LinkDetail, Trace, TRACED_S } from '../detail.ts';
import { closedLinks, type WhatIf } from '../what-if.ts';
import { Heading } from './heading.tsx';
import { headingOf, roadName } from './words.ts';

interface Props {
  city: City;
  link: LinkDetail;
}

const LIMITS_KMH = [10, 20, 30, 40, 50, 60, 70, 80, 90, 100, 110, 120, 130];

function TimeSpace({ link, timeS }: { link: LinkDetail; timeS: number }): JSX.Element {
  const colourAt = rampOf(palette.value.slowToFast);
  const { traces, lengthM } = link;
  const paint: Paint = (context, widthPx, heightPx) => {
    const lastPoint = new Map<number, [number, number]>();
    context.lineWidth = 1.3;
    for (let at = 0; at < traces.length; at += Trace.Size) {
      const x = widthPx * (1 - (timeS - traces[at + Trace.TimeS]) / TRACED_S);
      const y = heightPx - ((heightPx - 4) * traces[at + Trace.PositionM]) / lengthM;
      context.strokeStyle = cssOf(colourAt(traces[at + Trace.SpeedShare]));
      context.beginPath();
      context.moveTo(...(lastPoint.get(traces[at + Trace.Trip]) ?? [x - 0.5, y + 1]));
      context.lineTo(x, y);
      context.stroke();
      lastPoint.set(traces[at + Trace.Trip], [x, y]);
    }
  };
  return (
    <figure class="plot">
      <figcaption>Time-space diagram, the link's end at the top</figcaption>
      <Canvas label="Time-space diagram" class="time-space" paint={paint} />
      <p class="axis">
        <span>{TRACED_S / 60} minutes ago</span>
        {traces.length === 0 && <span>nobody since it was selected</span>}
        <span>now</span>
      </p>
    </figure>
  );
}

function Changes({ city, link }: Props): JSX.Element {
  const { id, name, reverse, lanes } = link;
  const { linkIds, linkNames } = city.runs.value[0].drawing;
  const scopes = [
    {
      text: 'This direction',
      words: `${roadName(link)}, heading ${headingOf(link.bearingDeg)}`,
      road: () => [id],
    },
    ...(reverse
      ? [{ text: 'Both directions', words: `${roadName(link)}, both ways`, road: () => [id, reverse] }]
      : []),
    ...(name
      ? [
          {
            text: 'The whole street',
            words: `All of ${name}`,
            road: () => linkIds.filter((_, i) => linkNames[i] === name),
          },
        ]
      : []),
  ];
  const [scope, setScope] = useState(0);
  const add = (words: string, change: (road: string[]) => WhatIf['change']): void => {
    const road = scopes[scope].road();
    const made = change(road);
    city.add({
      subject: `${made.kind} ${JSON.stringify(road)}`,
      words: `${scopes[scope].words}: ${words}`,
      change: made,
    });
  };
  const closure = city.whatIfs.value.find((whatIf) => closedLinks([whatIf]).includes(id));
  const limitKmh = Math.round(link.limitKmh);
  const limits = [...new Set([...LIMITS_KMH, limitKmh])].sort((a, b) => a - b);
  return (
    <Section title="What if">
      <SelectField
        label="Change"
        value={scope}
        options={scopes.map(({ text }, i) => [i, text] as const)}
        onChange={setScope}
      />
      <SelectField
        label="Speed limit"
        value={limitKmh}
        options={limits.map((limit) => [limit, `${limit} km/h`] as const)}
        onChange={(speedKmh) => add(`${speedKmh} km/h`, (road) => ({ kind: 'speed-limit', road, speedKmh }))}
      />
      <SelectField
        label="Lanes"
        value={lanes}
        options={Array.from({ length: Math.max(lanes, 5) }, (_, i) => [i + 1, String(i + 1)] as const)}
        onChange={(count) => add(countOf(count, 'lane'), (road) => ({ kind: 'lanes', road, count }))}
      />
      {closure ? (
        <Button label="Open the road again" onClick={() => city.remove(closure)} />
      ) : (
        <Button label="Close the road" onClick={() => add('closed', (road) => ({ kind: 'close', road }))} />
      )}
    </Section>
  );
}

export function LinkPanel({ city, link, timeS }: Props & { timeS: number }): JSX.Element {
  const { now, diagram } = link;
  return (
    <>
      <Heading
        title={roadName(link)}
        facts={[
          `Heading ${headingOf(link.bearingDeg)}`,
          `${figure(link.lengthM)} m`,
          link.roadClass.replace('_', ' '),
          link.name && `link ${link.id}`,
        ]}
      />
      <Figures
        of={[
          ['Speed', figure(now.speedKmh), 'km/h'],
          ['Flow', figure(now.flowPerH), 'veh/h'],
          ['Density', figure(now.densityPerLaneKm, 1), 'veh/km a lane'],
          ['Delay', figure(now.delayS), 's a vehicle'],
        ]}
      />
      <TimeSpace link={link} timeS={timeS} />
      <Plot
        title="Flow in veh/h, a point per minute"
        xLabel="Density, veh/km a lane"
        series={[
          { mark: 'dots', colour: palette.value.series[0], x: diagram.densityPerLaneKm, y: diagram.flowPerH },
        ]}
      />
      <Changes city={city} link={link} />
    </>
  );
}
