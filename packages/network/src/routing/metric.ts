import { createKernel, type Kernel } from '../kernel/kernel.ts';
import { NO_WAY, SEARCHES } from '../kernel/layout.ts';
import type { ClassMask } from '../model.ts';
import type { Hierarchy } from './hierarchy.ts';

/** Costs are whole hundredths of a second, so that ties fall alike everywhere. */
export const TICKS_PER_S = 100;
/** What entering streets for local traffic costs: more than any way round, so only those bound there do. */
export const LOCAL_ENTRY_TICKS = 3 * 3600 * TICKS_PER_S;

/** The arcs that a search follows from each vertex, as pairs of (higher vertex, cost). */
export interface SearchGraph {
  first: Int32Array;
  pairs: Int32Array;
  /** The hierarchy's arc of each pair. */
  arcs: Int32Array;
}

/** A hierarchy loaded with one set of travel times. It can be loaded again, and allocates nothing then. */
export class Metric {
  readonly upward: SearchGraph;
  readonly downward: SearchGraph;
  /** Per arc, the two arcs that it stands for; or -1 and a movement. */
  readonly parts: Int32Array;
  /** For searches that go together: their ends, and the route last unpacked. */
  readonly batch: { sources: Int32Array; targets: Int32Array; movements: Int32Array };
  readonly kernel: Kernel;
  vehicleClass: ClassMask = 0;
  private readonly cost: Int32Array;
  private readonly bestCost: Int32Array;

  constructor(private readonly hierarchy: Hierarchy) {
    const [vertices, edges] = [hierarchy.parent.length, hierarchy.edgeTop.length];
    const { kernel, arrays } = createKernel(
      {
        ...{ firstEdge: vertices + 1, edgeTop: edges, parent: vertices },
        ...{ cost: 2 * edges, bestCost: 2 * edges, parts: 4 * edges },
        ...{ first: 2 * vertices + 1, pairs: 4 * edges, arcs: 2 * edges },
        ...{ sources: SEARCHES, targets: SEARCHES, aboveSources: vertices, aboveTargets: vertices },
        ...{ climbed: SEARCHES * vertices, descended: SEARCHES * vertices, marks: vertices },
        ...{ paths: 2 * SEARCHES * vertices, pathStarts: 2 * SEARCHES + 1 },
        ...{ stack: vertices + 1, movements: vertices },
      },
      { vertexCount: vertices, edgeCount: edges },
    );
    for (const name of ['firstEdge', 'edgeTop', 'parent'] as const) arrays[name].set(hierarchy[name]);
    const { first, pairs, arcs } = arrays;
    this.kernel = kernel;
    this.upward = { first, pairs, arcs };
    this.downward = { first: first.subarray(vertices), pairs, arcs };
    this.batch = arrays;
    ({ parts: this.parts, cost: this.cost, bestCost: this.bestCost } = arrays);
  }

  /** `movementTimeS` covers a movement and the link after it; Infinity closes it. */
  load(movementTimeS: Float64Array, vehicleClass: ClassMask): this {
    const { graph, arcOf } = this.hierarchy;
    this.vehicleClass = vehicleClass;
    this.cost.fill(NO_WAY);
    for (let i = 0; i < arcOf.length; i++) {
      if (arcOf[i] < 0 || !(graph.arcAllow[i] & vehicleClass)) continue;
      const movement = graph.arcMovement[i];
      const ticks = Math.max(Math.round(movementTimeS[movement] * TICKS_PER_S), 1);
      const toll = graph.entersLocal[movement] & vehicleClass ? LOCAL_ENTRY_TICKS : 0;
      this.cost[arcOf[i]] = Math.min(ticks + toll, NO_WAY);
      this.parts[2 * arcOf[i]] = -1;
      this.parts[2 * arcOf[i] + 1] = movement;
    }
    this.kernel.addShortcuts();
    this.bestCost.set(this.cost);
    this.kernel.findDetours();
    this.kernel.keepBest();
    return this;
  }
}
