import { InputError } from '@cellway/base';
import type { Parameters, Settings } from '@cellway/lattice';
import { Bml, BML_PARAMETERS } from './bml.ts';
import { Chsch } from './chsch.ts';
import type { Grid } from './grid.ts';
import { CHSCH_PARAMETERS } from './grid-lights.ts';

export interface GridOptions {
  model: string;
  settings?: Settings;
  density: number;
  seed?: number;
}

export interface GridModel {
  id: string;
  name: string;
  source: string;
  /** The model was rebuilt from descriptions of that paper, and may differ from it in detail. */
  reconstructed?: boolean;
  parameters: Parameters;
  create(options: GridOptions): Grid;
}

export const GRID_MODELS: readonly GridModel[] = [
  {
    id: 'bml',
    name: 'Biham-Middleton-Levine',
    source:
      'Biham, Middleton and Levine, "Self-organization and a dynamical transition in traffic-flow models", Phys. Rev. A 46 (1992)',
    parameters: BML_PARAMETERS,
    create: ({ density, settings, seed }) => new Bml(density, settings, seed),
  },
  {
    id: 'chsch',
    name: 'Chowdhury-Schadschneider',
    source:
      'Chowdhury and Schadschneider, "Self-organization of traffic jams in cities: effects of stochastic dynamics and signal periods", Phys. Rev. E 59 (1999)',
    reconstructed: true,
    parameters: CHSCH_PARAMETERS,
    create: ({ density, settings, seed }) => new Chsch(density, settings, seed),
  },
];

export function gridModel(id: string): GridModel {
  const model = GRID_MODELS.find((candidate) => candidate.id === id);
  if (model) return model;
  throw new InputError(
    `there is no grid model "${id}"; choose from ${GRID_MODELS.map((known) => known.id).join(', ')}`,
  );
}

export function createGrid(options: GridOptions): Grid {
  return gridModel(options.model).create(options);
}
