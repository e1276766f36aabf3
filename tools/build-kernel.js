// Compiles the WebAssembly kernels from AssemblyScript into modules that git ignores, unless those are current.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const COMMON = '-O3 --runtime stub --noAssert --use abort=';
const KERNELS = [
  { name: 'lattice', layout: ['src/kernel/layout.ts'], options: `${COMMON} --enable simd` },
  {
    name: 'network',
    layout: ['src/kernel/layout.ts'],
    options: `${COMMON} --debug --importMemory --noExportMemory --enable simd --uncheckedBehavior always`,
  },
  {
    name: 'engine',
    layout: ['src/records.ts', 'src/records/'],
    options: `${COMMON} --debug --importMemory --noExportMemory --enable threads,simd --sharedMemory --initialMemory 1 --maximumMemory 65536`,
  },
];

async function compile(folder, options) {
  const { main } = await import('assemblyscript/asc');
  let wasm;
  const args = ['assembly/kernel.ts', '--baseDir', folder, '-o', 'kernel.wasm', ...options.split(' ')];
  const { error } = await main(args, { stderr: process.stderr, writeFile: (_, bytes) => (wasm = bytes) });
  if (error) throw error;
  return Buffer.from(wasm).toString('base64');
}

async function buildKernel({ name, layout, options }) {
  const within = (path) => fileURLToPath(new URL(`../packages/${name}/${path}`, import.meta.url));
  const filesOf = (path) =>
    path.endsWith('/') ? readdirSync(within(path)).map((file) => path + file) : path;
  const sources = ['assembly/', ...layout].flatMap(filesOf);
  const text = [options, ...sources.map((path) => readFileSync(within(path), 'utf8'))].join('\n');
  const stamp = `// Made by tools/build-kernel.js from sources ${createHash('sha256').update(text).digest('hex')}\n`;
  const target = within('src/kernel/wasm.generated.js');
  if (existsSync(target) && readFileSync(target, 'utf8').startsWith(stamp)) return;
  // Test runs that start together must not read half a file.
  const draft = `${target}.${process.pid}`;
  writeFileSync(draft, `${stamp}export const KERNEL_BASE64 = '${await compile(within(''), options)}';\n`);
  renameSync(draft, target);
}

export default async function buildKernels() {
  for (const kernel of KERNELS) await buildKernel(kernel);
}
