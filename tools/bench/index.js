// `npm run bench [-- PART…]` measures speed and memory as ratios to a peer in the same run. Use an idle machine.
import { cpus } from 'node:os';

const PARTS = ['streets', 'scale', 'ring', 'env', 'study', 'counts'];
const asked = process.argv.length > 2 ? process.argv.slice(2) : PARTS;
const figure = (value) => value.toLocaleString('en-US', { maximumSignificantDigits: 3 });

if (asked.some((part) => !PARTS.includes(part))) {
  console.error(`Choose from ${PARTS.join(', ')}.`);
  process.exit(2);
}
console.log(
  `${cpus().length} cores of ${cpus()[0].model}, Node ${process.versions.node}. A higher ratio is better.\n`,
);
console.log('| what | cellway | peer | ratio | target |\n| --- | --: | --: | --: | --: |');
for (const part of asked) {
  const { run } = await import(`./${part}.js`);
  for (const { name, own, peer, ratio, target } of await run()) {
    console.log(
      `| ${name} | ${[own, peer, ratio, target].map(figure).join(' | ')}${ratio < target ? ', missed' : ''} |`,
    );
  }
}
