// The layout of the state. Each kind of record is a run of 32-bit numbers in one array, and is named by
// its offset there. Lengths are cells and times are steps; "fine" values carry 8 bits of fraction.
// The kernel is compiled from these files too, so they hold nothing but constants.

export * from './records/junctions';
export * from './records/run';
export * from './records/segments';
export * from './records/trips';
export * from './records/vehicles';
