// karate perf examples/load/simulation.ts
import type { Simulation } from "../../mod.ts";

const BREEDS = ["bengal", "manx", "siamese"];

export default {
  flows: [
    {
      name: "adoptions",
      features: ["shelter.feature@name=admit", "shelter.feature@name=adopt"],
      feeders: "cats.csv",
      open: [{ rate: 5, to: 50, during: "3s" }, { rate: 50, during: "3s" }],
    },
    {
      name: "visitors",
      features: "shelter.feature@name=browse",
      feeders: (index) => ({ breed: BREEDS[index % BREEDS.length] }),
      closed: [{ users: 1, to: 20, during: "3s" }, { users: 20, during: "3s" }],
    },
  ],
  patterns: ["/cats/{id}", "/breeds/{name}"],
  pauseFor: { "/breeds/{name}": { get: 100 } },
  warmUp: "1s",
  thresholds: ["failed<1%", "GET /breeds/{name}: p95<2s"],
} satisfies Simulation;
