// Compiles the WebAssembly kernels from AssemblyScript into modules that git ignores, unless those are current.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

export const PACKAGES = fileURLToPath(new URL('../packages', import.meta.url));
const COMMON = '--runtime stub --noAssert --use abort=';
/** `shared` is what a kernel takes from TypeScript's sources: files, and folders that end in a slash. */
export const KERNELS = {
  lattice: { shared: ['lattice/src/kernel/layout.ts'], options: '--enable simd' },
  network: {
    shared: ['network/src/kernel/layout.ts'],
    options: '--debug --importMemory --noExportMemory --enable simd --uncheckedBehavior always',
  },
  engine: {
    shared: [
      'engine/src/state/records.ts',
      'engine/src/state/records/',
      'lattice/src/street/',
      'lanes/src/street/',
      'demand/src/street/',
    ],
    options:
      '--debug --importMemory --noExportMemory --enable threads,simd --sharedMemory --initialMemory 1 --maximumMemory 65536',
  },
};

function filesIn(path) {
  if (!path.endsWith('/')) return path;
  const files = readdirSync(join(PACKAGES, path), { recursive: true }).map(
    (file) => path + file.replaceAll(sep, '/'),
  );
  return files.filter((file) => file.endsWith('.ts') && !file.endsWith('.test.ts')).sort();
}

/** A kernel's source texts, by their paths within `packages`. */
export function sourcesOf(name) {
  const paths = [`${name}/assembly/`, ...KERNELS[name].shared].flatMap(filesIn);
  return new Map(paths.map((path) => [path, readFileSync(join(PACKAGES, path), 'utf8')]));
}

/** AssemblyScript has the base's names built in, takes no `.ts` in a path, and sees a package's `street` folder alone. */
function forAssemblyScript(path, text) {
  const streetOf = (name) => relative(dirname(path), `${name}/src/street/index`).replaceAll(sep, '/');
  return text
    .replace(/import [^;]* from '@cellway\/base';/, '')
    .replaceAll('import type ', 'import ')
    .replaceAll(".ts';", "';")
    .replace(/'@cellway\/(\w+)'/g, (_, name) => `'${streetOf(name)}'`);
}

/** The text of a module that exports the kernel's bytes. */
export async function compileKernel(name, sources, optimisation = '-O3') {
  const { main } = await import('assemblyscript/asc');
  let wasm;
  const options = [optimisation, COMMON, KERNELS[name].options].join(' ').split(' ');
  const { error } = await main([`${name}/assembly/kernel.ts`, '-o', 'kernel.wasm', ...options], {
    stderr: process.stderr,
    readFile: (path) => (sources.has(path) ? forAssemblyScript(path, sources.get(path)) : null),
    writeFile: (_, bytes) => (wasm = bytes),
  });
  if (error) throw error;
  return `export const KERNEL_BASE64 = '${Buffer.from(wasm).toString('base64')}';\n`;
}

async function buildKernel(name) {
  const sources = sourcesOf(name);
  const text = [KERNELS[name].options, ...sources.values()].join('\n');
  const stamp = `// Made by tools/build-kernel.js from sources ${createHash('sha256').update(text).digest('hex')}\n`;
  const target = join(PACKAGES, name, 'src/kernel/wasm.generated.js');
  if (existsSync(target) && readFileSync(target, 'utf8').startsWith(stamp)) return;
  // Test runs that start together must not read half a file.
  const draft = `${target}.${process.pid}`;
  writeFileSync(draft, stamp + (await compileKernel(name, sources)));
  renameSync(draft, target);
}

export default async function buildKernels() {
  for (const name of Object.keys(KERNELS)) await buildKernel(name);
}
