import { ASPECT_LETTERS } from '@cellway/signals';
import * as z from 'zod';
import { movements } from './movements-schema.ts';
import { ringMovements, ringsSchema } from './rings-section.ts';
import { clock, duration, id, settings } from './values.ts';

const offset = z.union([z.number(), duration]);
const green = duration.pipe(z.number().positive('give a time above 0'));
const limits = {
  min: duration.optional().describe('binds every controller; 5 s unless given'),
  max: duration.optional(),
};

const stage = z.strictObject({
  state: z
    .string()
    .regex(
      new RegExp(`^[${ASPECT_LETTERS}]+$`),
      `give one of the letters ${ASPECT_LETTERS} per group of lights`,
    ),
  duration,
  ...limits,
});

const phase = z.strictObject({
  green: z.array(movements).describe('a name alone means all movements from that street or link'),
  duration: green,
  ...limits,
});

const timing = z.strictObject({ from: clock, greens: z.array(green), offset: offset.default(0) });

const planSwitch = z.strictObject({
  from: clock,
  controller: z.string().optional(),
  settings: settings.optional(),
  offset: offset.default(0),
  stages: z.array(stage).min(1),
});

const schedule = z.strictObject({
  every: green.optional().describe('the switches come again this often'),
  switches: z.array(planSwitch).min(1),
});

const plan = z.strictObject({
  id: id.optional(),
  at: z.array(id).min(1).optional().describe('streets that meet at the signal, in place of its id'),
  guessed: z.boolean().optional(),
  controller: z.string().optional(),
  settings: settings.optional(),
  corridor: id.optional().describe('for green-wave: signals that share this name are coordinated'),
  watches: id.optional().describe('for alinea: the link whose occupancy it holds'),
  offset: offset.optional(),
  amber: green.optional().describe("with phases; by the approaches' speed unless given"),
  allRed: duration.optional().describe("with phases; by the junction's width unless given"),
  phases: z.array(phase).min(1).optional(),
  stages: z.array(stage).min(1).optional().describe('in place of phases: every light, letter by letter'),
  rings: ringsSchema.optional().describe('in place of phases: a dual-ring controller'),
  turnOnRed: z
    .union([z.boolean(), ringMovements])
    .optional()
    .describe("with phases or rings; as the network's law has it unless given"),
  greens: z.array(green).optional().describe('other times for the phases that the signal has'),
  timings: z.array(timing).optional().describe('for time-of-day'),
  schedule: schedule.optional().describe('other plans, each from its time on'),
});

export const signalLists = { plans: z.array(plan).default([]) };

export const signalsSchema = z.strictObject({
  include: z.string().optional().describe('a JSON file with plans; what is given here is laid over them'),
  turnOnRed: z.boolean().optional().describe("in place of the law of the network's country"),
  ...signalLists,
});

export type PlanValues = z.output<typeof plan>;
export type PlanText = z.input<typeof plan>;
