import { listRuleSets } from '@cellway/lattice';
import { expect, it } from 'vitest';
import { choose, downloaded, inChromium, openPage, PATIENCE, press, staticSite } from '../test/browser.ts';

/** How many of the time-space diagram's pixels show a vehicle that stands, which is red. */
function stoppedPixels(page) {
  return page.getByLabel('Time-space diagram').evaluate((canvas) => {
    const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
    return data.filter((red, i) => i % 4 === 0 && red > data[i + 1] + 60).length;
  });
}

async function passSteps(page, steps) {
  const now = async () => Number((await page.getByRole('timer').textContent()).replace(/\D/g, ''));
  const until = (await now()) + steps;
  await expect.poll(now, PATIENCE).toBeGreaterThan(until);
}

// With no noise and a density below 1 / (vmax + 1), nobody ever brakes, and the flow is vmax × density.
const FREE_FLOW = '#lab?density=0.15&set.p=0&shade=stopped&pace=2000&folded=statistics';

inChromium('the lab', () => {
  it('changes the diagram with a slider, and keeps the set-up in its address', async () => {
    const page = await openPage((await staticSite()) + FREE_FLOW);
    await passSteps(page, 100);
    expect(await stoppedPixels(page)).toBe(0);
    const rows = String(await downloaded(page, 'Download CSV'))
      .trim()
      .split('\n');
    expect(Number(rows.at(-1).split(',')[3])).toBeCloseTo(5 * 0.15, 6);

    await page.getByRole('slider', { name: 'p', exact: true }).fill('0.6');
    await expect.poll(() => stoppedPixels(page), PATIENCE).toBeGreaterThan(500);
    await expect.poll(() => page.url(), PATIENCE).toContain('set.p=0.6');
    await page.reload();
    expect(await page.getByRole('slider', { name: 'p', exact: true }).inputValue()).toBe('0.6');
  });

  it('starts a jam with a click, and a queue with the light', async () => {
    const page = await openPage(
      `${await staticSite()}${FREE_FLOW}&light=hand`.replace('pace=2000', 'pace=60'),
    );
    await page.getByLabel('The road and its vehicles').click({ position: { x: 30, y: 100 } });
    await expect.poll(() => stoppedPixels(page), PATIENCE).toBeGreaterThan(0);
    await press(page, 'Restart');
    await expect.poll(() => stoppedPixels(page), PATIENCE).toBe(0);
    await press(page, 'Turn red');
    await expect.poll(() => stoppedPixels(page), PATIENCE).toBeGreaterThan(500);
  });

  it('switches the light of the new road, however soon after a restart', async () => {
    const page = await openPage(`${await staticSite()}${FREE_FLOW}&light=hand`);
    const buttons = await Promise.all(
      ['Restart', 'Turn red'].map((name) => page.getByRole('button', { name, exact: true }).elementHandle()),
    );
    // In one go, so that the page cannot be redrawn between the two.
    await page.evaluate((both) => both.forEach((button) => button.click()), buttons);
    await expect.poll(() => stoppedPixels(page), PATIENCE).toBeGreaterThan(500);
    await press(page, 'Turn green');
    await expect.poll(() => stoppedPixels(page), PATIENCE).toBe(0);
  });

  it('runs every rule set and every road, and sweeps', async () => {
    const page = await openPage(`${await staticSite()}#lab?cells=30&pace=200&folded=detectors`);
    await press(page, 'Sweep the density');
    await page.getByRole('listitem').filter({ hasText: 'sweep' }).waitFor();
    await press(page, 'Measure');
    await page.getByText('Inhomogeneity').waitFor();
    for (const { id, name } of listRuleSets()) {
      await choose(page, 'Model', `${name} (${id})`);
      await passSteps(page, 1);
      expect(await page.getByRole('alert').allTextContents()).toEqual([]);
    }
    for (const road of ['Open road', 'Grid of cells (bml)', 'Grid of streets (chsch)', 'Ring']) {
      await choose(page, 'Road', road);
      await passSteps(page, 1);
      expect(await page.getByRole('alert').allTextContents()).toEqual([]);
    }
  });

  it('says what is wrong with an address, and runs all the same', async () => {
    const page = await openPage(`${await staticSite()}#lab?model=stca&set.p=2`);
    expect(await page.getByRole('alert').textContent()).toContain('p is 2, but must be a number from 0 to 1');
    await passSteps(page, 1);
  });
});
