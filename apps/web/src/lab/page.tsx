import { OpenRoad } from '@cellway/lab';
import type { JSX } from 'preact';
import { useEffect, useLayoutEffect, useState } from 'preact/hooks';
import { Alert, Button, Ramp, Select } from '../ui/controls.tsx';
import { download } from '../ui/download.ts';
import { figure } from '../ui/format.ts';
import { PlayButtons } from '../ui/play-buttons.tsx';
import { palette } from '../ui/theme.ts';
import { TopBar } from '../ui/top-bar.tsx';
import { BatchButton, Card } from './card.tsx';
import { GridView } from './grid-view.tsx';
import { Lab } from './lab.ts';
import { detectorLog, DetectorPlots, Diagrams, Statistics } from './plots.tsx';
import { RoadPicture } from './road-picture.tsx';
import { writeSetup } from './setup.ts';
import { SetupPanel } from './setup-panel.tsx';
import { TimeSpace } from './time-space.tsx';

const PACES = [1, 2, 5, 10, 20, 60, 200, 2000];
/** Browsers refuse an address that changes many times a second. */
const ADDRESS_AFTER_MS = 200;

const lab = new Lab();

function address(): string {
  return `#lab?${writeSetup(lab.setup.value)}`.replace(/\?$/, '');
}

function useAddress(): void {
  useLayoutEffect(() => {
    const read = (): void => {
      if (location.hash.startsWith('#lab?') && location.hash !== address())
        lab.open(location.hash.slice('#lab?'.length));
    };
    read();
    addEventListener('hashchange', read);
    return () => removeEventListener('hashchange', read);
  }, []);
  useEffect(() => {
    const write = (): void =>
      void (location.hash.startsWith('#lab') && history.replaceState(null, '', address()));
    const timer = setTimeout(write, ADDRESS_AFTER_MS);
    return () => clearTimeout(timer);
  }, [lab.setup.value]);
}

function CopyLink(): JSX.Element {
  const [copied, setCopied] = useState('');
  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(new URL(address(), location.href).href);
      setCopied(address());
    } catch {
      lab.problem.value = "the browser does not allow copying; the page's own address is the same link";
    }
  };
  return <Button label={copied === address() ? 'Copied' : 'Copy link'} icon="link" onClick={copy} />;
}

function Counts(): JSX.Element {
  void lab.frame.value;
  const shown = lab.grid ?? lab.road.traffic;
  const cells = shown.cells * ('lanes' in shown ? shown.lanes : 1);
  const waiting =
    shown instanceof OpenRoad &&
    shown.entrances.reduce((sum, { arrived, entered }) => sum + arrived - entered, 0);
  return (
    <>
      <time role="timer">Step {figure(shown.steps)}</time>
      <small>
        {figure(shown.count)} vehicles on {figure(cells)} cells · {figure(shown.count / cells, 3)} a cell
        {waiting !== false && ` · ${figure(waiting)} waiting to enter`}
      </small>
    </>
  );
}

function RoadActions(): JSX.Element {
  void lab.plotted.value;
  const { light, cells } = lab.road.traffic;
  return (
    <div class="row">
      {light && lab.setup.value.light === 'hand' && (
        <Button label={light.red ? 'Turn green' : 'Turn red'} onClick={lab.switchLight} />
      )}
      <Button label="Brake a car" onClick={() => lab.road.brakeNear(0, 0.75 * cells)} />
    </div>
  );
}

function RoadView(): JSX.Element {
  const { road, shade } = lab.setup.value;
  const saveLog = (): void => download('detectors.csv', detectorLog(lab.road));
  return (
    <>
      <Card lab={lab} id="road" title={road === 'ring' ? 'Ring' : 'Open road'} actions={<RoadActions />}>
        <RoadPicture lab={lab} />
        <p class="axis">Click a vehicle to brake it.</p>
      </Card>
      <Card
        lab={lab}
        id="history"
        title="Time and space"
        actions={
          shade === 'speed' && <Ramp stops={palette.value.slowToFast} marks={['stopped', 'top speed']} />
        }
      >
        <TimeSpace lab={lab} />
      </Card>
      <Card
        lab={lab}
        id="diagrams"
        title="Fundamental diagrams"
        actions={<BatchButton lab={lab} task="sweep" label="Sweep the density" />}
      >
        <Diagrams lab={lab} />
      </Card>
      <Card
        lab={lab}
        id="detectors"
        title="Detectors"
        actions={<Button label="Download CSV" icon="download" onClick={saveLog} />}
      >
        <DetectorPlots lab={lab} />
      </Card>
      <Card
        lab={lab}
        id="statistics"
        title="Histograms and order parameters"
        actions={<BatchButton lab={lab} task="statistics" label="Measure" />}
      >
        <Statistics lab={lab} />
      </Card>
    </>
  );
}

export function LabPage(): JSX.Element {
  const { pacer, toggle, step, restart, problem } = lab;
  const { pace, road } = lab.setup.value;
  const paces = [...new Set([...PACES, pace])]
    .sort((a, b) => a - b)
    .map((one) => [one, `${figure(one)} steps/s`] as const);
  useAddress();
  useEffect(() => {
    document.title = 'Lab · cellway';
    pacer.play();
    return () => pacer.pause();
  }, []);
  return (
    <>
      <TopBar page="lab">
        <CopyLink />
      </TopBar>
      <div class="lab">
        <main>
          <div class="status">
            {problem.value && <Alert message={problem.value} onClose={() => (problem.value = undefined)} />}
          </div>
          <div class={`lab-cards of-${road}`}>
            {lab.grid ? <GridView lab={lab} grid={lab.grid} /> : <RoadView />}
          </div>
          <div class="transport">
            <PlayButtons isPlaying={pacer.isPlaying.value} {...{ toggle, step, restart }} />
            <Counts />
            <Select
              label="Speed"
              value={pace}
              options={paces}
              onChange={(one) => lab.change({ pace: one })}
            />
          </div>
        </main>
        <SetupPanel lab={lab} />
      </div>
    </>
  );
}
