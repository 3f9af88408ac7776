// A moving fleet: where every distance changes all the time, store none. Solve from the positions every few seconds.
// Run it in a database that has no matching yet. The tables show what each query returns.

UNWIND [['Ada', 0], ['Ben', 1000]] AS row
CREATE (:Cookbook:Car {name: row[0], at: point({x: row[1], y: 0})});
UNWIND [['airport', 9000], ['market', 400], ['station', -900]] AS row
CREATE (:Cookbook:Ride {name: row[0], at: point({x: row[1], y: 0})});

// Each row is a possible pair. OPTIONAL MATCH keeps a ride with no car in reach, so that it is listed as waiting.
// With many cars, create a point index on their positions.
MATCH (ride:Cookbook:Ride)
OPTIONAL MATCH (car:Cookbook:Car) WHERE point.distance(car.at, ride.at) < 3000
WITH dynmatch.solve(car, ride, point.distance(car.at, ride.at), {objective: 'minCost', unmatchedCost: 1500}) AS best
RETURN best.matchingSize AS served, best.totalWeight AS metres, [end IN best.unmatched | end.name] AS waiting;
// | served | metres | waiting   |
// | 2      | 1500.0 | [airport] |

// Ben drives on.
MATCH (ben:Cookbook {name: 'Ben'}) SET ben.at = point({x: 7000, y: 0});

// To dispatch, write the pairs in the same query, and leave out who is taken.
// solve locks nothing, so let only one worker run this.
MATCH (ride:Cookbook:Ride), (car:Cookbook:Car)
WHERE NOT (car)-[:DRIVES]->() AND NOT ()-[:DRIVES]->(ride) AND point.distance(car.at, ride.at) < 3000
WITH dynmatch.solve(car, ride, point.distance(car.at, ride.at), {objective: 'minCost', unmatchedCost: 1500}) AS best
UNWIND best.pairs AS pair
WITH pair.source AS car, pair.target AS ride, pair.weight AS metres
CREATE (car)-[:DRIVES]->(ride)
RETURN car.name AS car, ride.name AS ride, metres ORDER BY car;
// | car | ride    | metres |
// | Ada | market  | 400.0  |
// | Ben | airport | 2000.0 |

// Clean up.
MATCH (n:Cookbook) DETACH DELETE n;
