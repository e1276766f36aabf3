/** Per link, over the last minutes. NaN where nobody drove. */
export interface LinkTraffic {
  speedKmh: Float32Array;
  speedShare: Float32Array;
  flowPerH: Float32Array;
  densityPerLaneKm: Float32Array;
  /** Time lost per vehicle. */
  delayS: Float32Array;
}
