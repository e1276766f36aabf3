import { describe, expect, it } from 'vitest';
import { notes, read, series, text, workbook } from '../test/read.ts';

describe('blocks', () => {
  it('reads a block for each day, with bounds under the headings and totals below', async () => {
    const day = (date: string, first: number) =>
      `${date}\nTime,Total,Vbin,Vbin\n,,0,50\n,,50,100\n0700,${first},1,${first - 1}\n0715,20,5,15\n0730,31,1,30\n07-19,${first + 51},7,${first + 44}`;
    const file = `Site 9 - Mill Road\n\n${day('14 March 2024', 10)}\n\n${day('15 March 2024', 11)}`;
    expect(await series(file)).toEqual({ 9: '14T07:00 15: 10 20 31 11 20 31' });
    expect(await notes(file)).toMatch(/rows that total other rows were left out: 2/);
  });

  it('keeps the headings for blocks that have only a title', async () => {
    const file = text`
      Station: 401
      Time,Vehicles
      Northbound
      07:00,10
      07:15,20
      Southbound
      07:00,1
      07:15,2`;
    expect(await series(file)).toEqual({
      '401/Northbound': '07:00 15: 10 20',
      '401/Southbound': '07:00 15: 1 2',
    });
  });

  it('names blocks by titles that are no labelled id', async () => {
    const site = (name: string, date: string) =>
      `${name}\nDate,Time,Count\n${date},07:00,1\n${date},07:15,2\n`;
    expect(await series(site('Mill Road', '2024-03-14') + site('High Street', '2024-03-15'))).toEqual({
      'High Street': '15T07:00 15: 1 2',
      'Mill Road': '14T07:00 15: 1 2',
    });
  });

  it('does not cut a table at a remark', async () => {
    const file = 'Mill Road\nTime,Count\n07:00,1\n07:15,2\nThe tube came loose\n07:45,4\n08:00,5';
    expect(await series(file)).toEqual({ counts: '07:00 15: 1 2 4 5' });
  });

  it('reads tables side by side', async () => {
    const file = 'Site: 12\nAM Time,NB,SB,,PM Time,NB,SB\n07:00,1,5,,17:00,3,7\n07:15,2,6,,17:15,4,8';
    expect(await series(file)).toEqual({ '12/NB': '07:00 15: 1 2 3 4', '12/SB': '07:00 15: 5 6 7 8' });
  });

  it("lets one block's date settle the order of another's", async () => {
    const day = (date: string) => `Date: ${date}\nTime,Count\n07:00,1\n07:15,2\n`;
    expect(await series(day('03/12/2024') + day('03/13/2024'))).toEqual({ counts: '12T07:00 15: 1 2 1 2' });
    expect(await series(day('Tuesday 03/05/2024'))).toEqual({ counts: '05T07:00 15: 1 2' });
  });

  const quarters = (...counts: number[]) =>
    `Time,Count\n${counts.map((count, at) => `0${7 + (at >> 2)}:${15 * (at % 4) || '00'},${count}`).join('\n')}`;

  it('takes dates, directions and classes from the names of sheets', async () => {
    expect(await series(workbook({ '14.03.2024': quarters(1, 2), '15.03.2024': quarters(3, 4) }))).toEqual({
      counts: '14T07:00 15: 1 2 3 4',
    });
    const classes = {
      Cars: quarters(9, 18),
      Trucks: quarters(1, 2),
      Bicycles: quarters(5, 5),
      Speed: quarters(50, 51),
    };
    expect(await series(workbook(classes))).toEqual({ counts: '07:00 15: 10 20' });
    const directions = {
      Eastbound: quarters(1, 2, 3, 4),
      Westbound: quarters(5, 7, 6, 9),
      Combined: quarters(6, 9, 9, 13),
    };
    expect(Object.keys(await series(workbook(directions)))).toEqual(['Eastbound', 'Westbound']);
  });

  it('leaves out blocks that repeat, add up or average the main one', async () => {
    const main = quarters(1, 2, 3, 4, 5, 6, 7, 8);
    const others = [
      'Peak hour\nTime,Count\n08:00,5\n08:15,6\n08:30,7\n08:45,8',
      'Hourly totals\nTime,Count\n07:00,10\n08:00,26',
      'Rolling hours\nTime,Count\n07:00,10\n07:15,14\n07:30,18',
      'Weekday average\nTime,Count\n07:00,3\n07:15,9',
      'AM Peak,07:00,08:00\nVolume,10,26',
    ];
    for (const other of others) {
      expect(await series(`Site: 12\n${main}\n\n${other}`), other).toEqual({
        12: '07:00 15: 1 2 3 4 5 6 7 8',
      });
      expect(await notes(`Site: 12\n${main}\n\n${other}`)).toMatch(/left out/);
    }
  });

  it('tells apart blocks that count one site differently, or refuses them', async () => {
    const sheets = { 'To town': `Site: 12\n${quarters(1, 2)}`, 'To coast': `Site: 12\n${quarters(5, 6)}` };
    expect(Object.keys(await series(workbook(sheets)))).toEqual(['12/To coast', '12/To town']);
    await expect(read(Object.values(sheets).join('\n'))).rejects.toThrow(
      /line 6: this block counts the same/,
    );
  });
});

describe('time down and across', () => {
  it.each([
    ':00,:15,:30,:45',
    '1st,2nd,3rd,4th',
    '0-15,15-30,30-45,45-60',
    '0,15,30,45',
    '00:00,00:15,00:30,00:45',
  ])('reads hours with their parts %s across', async (parts) => {
    const file = `Site: 12\nHour,${parts},Total\n07:00,1,2,3,4,10\n08:00,5,6,7,8,26`;
    expect(await series(file)).toEqual({ 12: '07:00 15: 1 2 3 4 5 6 7 8' });
  });

  it('reads directions under each day, with headings beside their columns', async () => {
    const file = text`
      Site name:,,0052
      ,,,Thu 03/14/2024,,,,,,Fri 03/15/2024
      ,,Road,,W,,E,,Road,,W,,E
      07:00,3,,1,,2,,30,,10,,20
      08:00,7,,3,,4,,70,,30,,40`;
    expect(await series(workbook({ week: file }))).toEqual({
      '0052/E': '14T07:00 60: 2 4 20 40',
      '0052/W': '14T07:00 60: 1 3 10 30',
    });
  });

  it('reads a morning and an afternoon beside a twelve-hour clock', async () => {
    const file = 'Start,EB,,WB,\nTime,Morning,Afternoon,Morning,Afternoon\n12:00,1,3,5,7\n01:00,2,4,6,8';
    const { counts } = await read(file);
    expect(
      counts.slice(0, 5).map(({ detector, startS, count }) => `${detector} ${startS / 3600} ${count}`),
    ).toEqual(['EB 0 1', 'EB 1 2', 'EB 12 3', 'EB 13 4', 'WB 0 5']);
  });

  it('knows the afternoon of a twelve-hour clock by its title, or by its falling back', async () => {
    const hours = async (file: string) => (await read(file)).counts.map(({ startS }) => startS / 3600);
    const [morning, evening] = ['7:00,1\n7:30,2', '4:00,3\n4:30,4'];
    expect(await hours(`Time,Count\n${morning}\n${evening}`)).toEqual([7, 7.5, 16, 16.5]);
    expect(await hours(`AM peak\nTime,Count\n${morning}\nPM peak\nTime,Count\n${evening}`)).toEqual([
      7, 7.5, 16, 16.5,
    ]);
    expect(await hours(`Time,Count\n${evening}\n${morning}`)).toEqual([4, 4.5, 7, 7.5]);
  });

  it('dates weekdays from the title', async () => {
    const file = 'Week of 14 March 2024\nTime,Mon,Thu,Fri,Average\n07:00,5,1,3,3\n08:00,6,2,4,4';
    expect(await series(file)).toEqual({ counts: '14T07:00 60: 1 2 3 4 5 6' });
  });

  it('reads a count and a speed under each time', async () => {
    const { counts } = await read(
      'Site,07:00,,07:15,\n,Volume,Speed,Volume,Speed\nA,10,50,20,40\nB,1,30,2,35',
    );
    expect(counts.map(({ count, speedKmh }) => `${count} ${speedKmh}`)).toEqual([
      '10 50',
      '20 40',
      '1 30',
      '2 35',
    ]);
  });
});

describe('totals', () => {
  const rows = [
    [3, 5],
    [8, 1],
    [2, 9],
    [7, 7],
  ];
  const table = (header: string, line: (time: string, a: number, b: number) => string) =>
    [header, ...rows.map(([a, b], at) => line(`1${at}:00`, a, b))].join('\n');

  it('knows a column or a row by its sum, whatever it is called', async () => {
    const across = table('Time,Zuid,Ring,Haven', (time, a, b) => `${time},${a},${a + b},${b}`);
    expect(Object.keys(await series(across.replace('Zuid', 'Dorp')))).toEqual(['Dorp', 'Haven']);
    const down = table(
      'Site,Direction,Time,Count',
      (time, a, b) => `A,Town,${time},${a}\nA,Coast,${time},${b}\nA,Road,${time},${a + b}`,
    );
    expect(Object.keys(await series(down))).toEqual(['A/Coast', 'A/Town']);
    expect(Object.keys(await series(down.replace('13:00,14', '13:00,15')))).toHaveLength(3);
  });

  it('keeps a detector that happens to be the sum of its like', async () => {
    expect(
      Object.keys(await series(table('Time,D1,D2,D3', (time, a, b) => `${time},${a},${b},${a + b}`))),
    ).toHaveLength(3);
  });

  it('leaves out an hour among its quarters, and a running total beside them', async () => {
    const file =
      'Period,Count,Hourly total\n07:00-07:30,1,\n07:30-08:00,2,3\n07:00-08:00,3,\n08:00-08:30,4,6';
    expect(await series(file)).toEqual({ counts: '07:00 30: 1 2 4' });
  });
});

describe('ids', () => {
  it('takes no column that differs in every row', async () => {
    const rows = [0, 1, 2, 3].map((at) => `${900 + 7 * at},2024-03-14 1${at}:00,${at},158`);
    expect(await series(['_id,timestamp,vehicleCount,REPORT_ID', ...rows].join('\n'))).toEqual({
      158: '14T10:00 60: 0 1 2 3',
    });
  });

  it('takes a column of codes that tells the rows apart, whatever it is called', async () => {
    const rows = [0, 1, 2, 3, 4, 5].map((at) => `A,${1 + (at % 2)},1${at >> 1}:00,${10 + at}`);
    expect(await series(['Site,Zz,Time,Count', ...rows].join('\n'))).toEqual({
      'A/1': '10:00 60: 10 12 14',
      'A/2': '10:00 60: 11 13 15',
    });
  });

  it.each(['7 A', '8 am', '# 12'])('takes %j for an id, and not for a time or a comment', async (id) => {
    expect(await series(`detector,start,minutes,count\n${id},08:00,15,10`)).toEqual({ [id]: '08:00 15: 10' });
  });

  it('keeps ids with spaces', async () => {
    const file =
      'detector,start,minutes,count\nMain St 1,08:00,15,10\nMain St 1,08:15,15,12\n12 345,08:00,15,7';
    expect(await series(file)).toEqual({ '12 345': '08:00 15: 7', 'Main St 1': '08:00 15: 10 12' });
  });
});
