// It is only compiled.

import { InputError, exportPlan, read, solve, type InstanceData } from "colgen";

const instance: InstanceData = await read("", { capacity: 8, columns: { demand: "Pallets" }, rules: "eu" });
const result = await solve(instance, { method: "root", onProgress: ({ gap }) => gap !== null && gap < 0.01 });
export const arrivals: number[] = result.routes.flatMap((route) => route.visits.map((visit) => visit.arrives));
export const causes = (error: unknown): string[] => (error instanceof InputError ? error.faults.map((it) => it.cause) : []);

// @ts-expect-error There is no such method.
await solve(instance, { method: "fast" });
// @ts-expect-error There is no such format.
await exportPlan(instance, result, "doc");
// @ts-expect-error A stop has no such field.
await solve({ instance_version: 1, routes: { depots: [], fleet: [], stops: [{ id: "A", demnad: 1 }] } });
