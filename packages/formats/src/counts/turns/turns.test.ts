import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parseTurnDetector, tidyCountsCsv } from '../index.ts';
import { notes, read, series, text, workbook } from '../test/read.ts';

const FOUR = {
  'J/NBL': '07:00 15: 1 5',
  'J/NBT': '07:00 15: 2 6',
  'J/WBL': '07:00 15: 3 7',
  'J/WBT': '07:00 15: 4 0',
};

describe('a column for each movement', () => {
  it.each([
    'Time,NBL,NBT,WBL,WBT',
    'Time,NB LT,NB TH,WB LT,WB TH',
    'Time,NL,NT,WL,WT',
    'Time,Northbound Left,Northbound Thru,Westbound Left,Westbound Thru',
    'Time,s_appr_l,s_appr_t,e_appr_l,e_appr_t',
    'Time,S to W,S to N,E to S,E to W',
    ',Northbound,,Westbound,\nTime,Left,Through,Left,Through',
    'Time,From South,,From East,\n,L,T,L,T',
    ',,South approach,,East approach\nTime,Left,Ahead,Left,Ahead',
    ',North Ave,,E Main St,\n,Northbound,,Westbound,\nStart Time,Left,Thru,Left,Thru',
    'Leg,South,,East,\nStart Time,Left,Thru,Left,Thru',
    'Direction,N,,W,\nStart Time,Left,Thru,Left,Thru',
    ',von Süd,,von Ost,\nZeit,links,geradeaus,links,geradeaus',
  ])('reads %j', async (headings) => {
    expect(await series(`Intersection: J\n${headings}\n07:00,1,2,3,4\n07:15,5,6,7,0`)).toEqual(FOUR);
  });

  it('says what it took a bare compass point for, and can be overruled', async () => {
    const file = ',North,,East,\nTime,Left,Thru,Left,Thru\n07:00,1,2,3,4\n07:15,5,6,7,0';
    expect(await notes(file)).toMatch(/compass points were taken as the legs that traffic comes from/);
    expect((await series(file))['counts/SBL']).toBe('07:00 15: 1 5');
    expect((await series(file, { legs: 'heading' }))['counts/NBL']).toBe('07:00 15: 1 5');
  });

  it('adds up classes, tells the heavy ones, and keeps walkers and cyclists apart', async () => {
    const file = text`
      location,time_start,sb_cars_r,sb_truck_r,sb_bus_r,sb_cars_t,sb_truck_t,sb_bus_t,nx_peds,nx_bike
      King St / Bay St,2024-03-14 07:00,10,2,1,30,0,0,7,4
      King St / Bay St,2024-03-14 07:15,20,0,0,40,1,0,8,5`;
    const expected = {
      'King St / Bay St/N/cyclists': '14T07:00 15: 4 5',
      'King St / Bay St/N/walkers': '14T07:00 15: 7 8',
      'King St / Bay St/SBR': '14T07:00 15: 13(3) 20',
      'King St / Bay St/SBT': '14T07:00 15: 30 41(1)',
    };
    expect(await series(file)).toEqual(expected);
    expect(await series(tidyCountsCsv(await read(file)))).toEqual(expected);
  });

  it("reads a counting board's report, with its totals, break and peak hour", async () => {
    const headings = text`
      ,Oak St,,,,,Elm Ave,,,,
      ,From North,,,,,From East,,,,
      Start Time,Right,RTOR,Thru,Peds,App. Total,Right,Left,Peds,App. Total,Int. Total`;
    const rows = '07:00 AM,1,1,3,0,5,4,5,1,10,15\n07:15 AM,2,0,4,2,8,6,7,0,13,21';
    const file = `Start Date:,3/14/2024\nGroups Printed- Cars - Trucks\n${headings}\n${rows}\nTotal,3,1,7,2,13,10,12,1,23,36\n*** BREAK ***\n04:00 PM,9,0,9,9,27,9,9,9,27,54\n04:15 PM,8,0,8,8,24,8,8,8,24,48\nApprch %,23.1,7.7,53.8,15.4,,43.5,52.2,4.3,,\n\n${headings}\nPeak Hour Analysis From 07:00 AM to 08:45 AM\n${rows}\nPHF,.750,.500,.875,.500,.813,.833,.857,.5,.885,.857`;
    expect(await series(file)).toEqual({
      'Oak St & Elm Ave/E/walkers': '14T07:00 15: 1 0 9 8',
      'Oak St & Elm Ave/N/walkers': '14T07:00 15: 0 2 9 8',
      'Oak St & Elm Ave/SBR': '14T07:00 15: 2 2 9 8',
      'Oak St & Elm Ave/SBT': '14T07:00 15: 3 4 9 8',
      'Oak St & Elm Ave/WBL': '14T07:00 15: 5 7 9 8',
      'Oak St & Elm Ave/WBR': '14T07:00 15: 4 6 9 8',
    });
  });

  it('adds up a sheet or a block for each class, whose total has the cyclists in it', async () => {
    const sheet = (left: number, through: number) => `Time,NBL,NBT\n07:00,${left},${through}\n07:15,0,0`;
    const sheets = {
      Totals: sheet(16, 22),
      Lights: sheet(10, 20),
      Buses: sheet(1, 2),
      'Bicycles on Road': sheet(5, 0),
    };
    const expected = {
      'counts/NBL': '07:00 15: 11(1) 0',
      'counts/NBL/cyclists': '07:00 15: 5 0',
      'counts/NBT': '07:00 15: 22(2) 0',
      'counts/NBT/cyclists': '07:00 15: 0 0',
    };
    expect(await series(workbook(sheets))).toEqual(expected);
    expect(await series(Object.entries(sheets).flat().join('\n'))).toEqual(expected);
  });

  it('takes the approach from the title of each block', async () => {
    const file =
      'Junction: J\nNorthbound\nTime,Left,Thru\n07:00,1,2\n07:15,5,6\nWestbound\nTime,Left,Thru\n07:00,3,4\n07:15,7,0';
    expect(await series(file)).toEqual(FOUR);
  });

  it('names diagonal approaches and second turns as Synchro does', async () => {
    const found = await series(
      'Time,NEL,NET,EB Hard Left,EB Left,WB Bear Right,WB Right\n07:00,1,2,3,4,5,0\n07:15,1,2,3,4,5,0',
    );
    const counts = Object.entries(found).map(
      ([id, own]) => `${parseTurnDetector(id)!.movement} ${own.at(-1)}`,
    );
    expect(counts).toEqual(['EBL 4', 'EBL2 3', 'NEL 1', 'NET 2', 'WBR 5', 'WBR2 0']);
  });

  it('adds up the classes of arms that have no compass point', async () => {
    const file =
      ',A to B,,,,,A to C,,,,\nTime,Car,OGV1,PC,Total,PCU,Car,OGV1,PC,Total,PCU\n07:00,9,1,0,10,10.5,3,1,0,4,4.5\n07:15,18,2,0,20,21,5,0,0,5,5';
    expect(await series(file)).toEqual({ 'A to B': '07:00 15: 10 20', 'A to C': '07:00 15: 4 5' });
  });
});

describe('a row for each movement', () => {
  const long = (header: string, labels: string[]) =>
    [
      header,
      ...labels.flatMap((label, at) => [`J,07:00,${label},${at + 1}`, `J,07:15,${label},${(at + 5) % 8}`]),
    ].join('\n');

  it.each([
    ['Movement', ['NBL', 'NBT', 'WBL', 'WBT']],
    [
      'Direction,Movement',
      ['NORTHBOUND,LEFT TURN', 'NORTHBOUND,THRU', 'WESTBOUND,LEFT TURN', 'WESTBOUND,THRU'],
    ],
    ['entry_dir,movement', ['S,left', 'S,thru', 'E,left', 'E,thru']],
    ['Heading,Turn', ['N,L', 'N,T', 'W,L', 'W,T']],
    ['From,To', ['South,West', 'South,North', 'East,South', 'East,West']],
  ])('reads %s', async (headings, labels) => {
    expect(await series(long(`Intersection,Time,${headings},Volume`, labels))).toEqual(FOUR);
  });

  it('reads times across, and turns or classes across', async () => {
    expect(
      await series(
        'Junction: J\nApproach,Turn,07:00,07:15\nNB,L,1,5\nNB,T,2,6\nWB,L,3,7\nWB,T,4,0\nTotal,,10,18',
      ),
    ).toEqual(FOUR);
    expect(
      await series(
        'Junction,Time,Approach,Left,Thru\nJ,07:00,NB,1,2\nJ,07:00,WB,3,4\nJ,07:15,NB,5,6\nJ,07:15,WB,7,0',
      ),
    ).toEqual(FOUR);
    expect(
      await series('Junction,Time,Movement,Cars,Trucks,Total\nJ,07:00,NBL,9,1,10\nJ,07:15,NBL,20,0,20'),
    ).toEqual({ 'J/NBL': '07:00 15: 10(1) 20' });
  });

  it('takes a movement with no row for zero, and adds a second row to the first', async () => {
    const through = Array.from({ length: 12 }, (_, at) => `J,07:${10 + at},Light,W,thru,3`);
    const others = [
      'J,07:11,Light,W,left,1',
      'J,07:11,Light,W,left,2',
      'J,07:11,Bus,W,left,1',
      'J,07:12,Pedestrian,W,cw,2',
      'J,07:12,Pedestrian,W,ccw,5',
    ];
    expect(
      await series(['junction,time,class,entry,movement,volume', ...through, ...others].join('\n')),
    ).toEqual({
      'J/EBL': `07:10 1: 0 4(1)${' 0'.repeat(10)}`,
      'J/EBT': `07:10 1:${' 3'.repeat(12)}`,
      'J/W/walkers': `07:10 1: 0 0 7${' 0'.repeat(9)}`,
    });
  });

  it('takes neither R1 for a turn nor a small w for the west', async () => {
    const found = await series(
      'Zst;Datum;Fahrtzw;Stunde;KFZ_R1;KFZ_R2;PLZ_R1\n5;14.03.2024;w;7;10;20;8\n5;14.03.2024;u;8;11;21;9',
    );
    expect(found).toEqual({ '5/KFZ_R1': '14T07:00 60: 10 11', '5/KFZ_R2': '14T07:00 60: 20 21' });
  });

  it('leaves lanes and classes of road alone', async () => {
    const found = await series(
      'Site,Time,Direction,Lane,Road,Count\nA,07:00,NB,Left,U,1\nA,07:00,NB,Right,U,2\nA,07:15,NB,Left,U,3\nA,07:15,NB,Right,U,4',
    );
    expect(Object.keys(found)).toEqual(['A/NB/Left', 'A/NB/Right']);
  });
});

it('gives the same counts for any junction, whether movements run across or down', async () => {
  const [legs, headings] = [
    ['South', 'West', 'North', 'East'],
    ['NB', 'EB', 'SB', 'WB'],
  ];
  const all = legs.flatMap((_, leg) =>
    ['U', 'L', 'T', 'R'].map((turn, exit) => ({ leg, turn, to: (leg + exit) % 4 })),
  );
  const movement = fc.array(fc.nat(400), { minLength: 2, maxLength: 2 });
  const holds = fc.asyncProperty(
    fc.shuffledSubarray(all, { minLength: 6 }),
    fc.array(movement, { minLength: 16, maxLength: 16 }),
    async (some, counts) => {
      const times = ['07:00', '07:15'];
      const across = [
        ['Time', ...some.map(({ leg, turn }) => headings[leg] + turn)],
        ...times.map((time, at) => [time, ...some.map((_, k) => counts[k][at])]),
      ];
      const down = [
        ['Time,From,To,Count'],
        ...times.flatMap((time, at) =>
          some.map(({ leg, to }, k) => [time, legs[leg], legs[to], counts[k][at]]),
        ),
      ];
      const expected = Object.fromEntries(
        some.map(({ leg, turn }, k) => [
          `counts/${headings[leg]}${turn}`,
          `07:00 15: ${counts[k].join(' ')}`,
        ]),
      );
      expect(await series(across.join('\n'))).toEqual(expected);
      expect(await series(down.join('\n'))).toEqual(expected);
    },
  );
  await fc.assert(holds, { seed: 1, numRuns: 40 });
});
