export const ORDERS = "Name,Lat,Lon,Weight (kg),Window,Service\nDepot,52,5,0,6:00-18:00,0\nMill,52.1,5,5,8:00-8:00,10\nInn,52,5.1,4,,10\n";

/** Stops on a spiral. With several hundred, no run ends by itself within a test. */
export const spiral = (count) => ({
  instance_version: 1,
  routes: {
    depots: [{ id: "Depot", x: 0, y: 0 }],
    stops: Array.from({ length: count }, (_, at) => ({ id: `${at + 1}`, x: at * Math.cos(at), y: at * Math.sin(at), demand: 1 + (at % 7) })),
    fleet: [{ capacity: 60 }],
  },
});
