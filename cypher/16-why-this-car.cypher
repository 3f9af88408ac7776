// Why this car? What a nearer car would cost the others, and what happens if the chosen one says no.
// Run it in a database that has no matching yet. The tables show what each query returns.

UNWIND [['Ada', 'airport', 1], ['Ada', 'station', 2], ['Ben', 'airport', 3], ['Ben', 'station', 9],
        ['Cem', 'airport', 4]] AS row
MERGE (car:Cookbook:Car {name: row[0]})
MERGE (ride:Cookbook:Ride {name: row[1]})
CREATE (car)-[:CAN_SERVE {km: row[2]}]->(ride);

CALL dynmatch.start('exact', {
  name: 'cookbook',
  relationshipTypes: 'CAN_SERVE',
  relationshipWeightProperty: 'km',
  objective: 'maxPairsMinWeight'
});

// The airport gets Ben, though Ada is nearer.
MATCH (ride:Cookbook {name: 'airport'}) RETURN dynmatch.mate(ride, 'cookbook').name AS car;
// | car |
// | Ben |

// Sending Ada would add 5 km in all, as Ben would then have to go to the station.
MATCH (:Cookbook {name: 'airport'})<-[r:CAN_SERVE]-(car) WHERE r.MATCHED IS NULL
CALL dynmatch.whatIf(r, 'cookbook') YIELD pairsChange, cost, made
RETURN car.name AS car, r.km AS km, pairsChange, cost,
       [pair IN made WHERE pair <> r | startNode(pair).name + ' to ' + endNode(pair).name] AS also
ORDER BY pairsChange DESC, cost;
// | car | km | pairsChange | cost | also             |
// | Cem | 4  | 0           | 1.0  | []               |
// | Ada | 1  | 0           | 5.0  | [Ben to station] |

// For a pair, whatIf gives the price of losing it. The station depends on Ada.
MATCH (car:Cookbook)-[r:CAN_SERVE]->(ride) WHERE r.MATCHED
CALL dynmatch.whatIf(r, 'cookbook') YIELD pairsChange, cost
RETURN car.name AS car, ride.name AS ride, pairsChange, cost ORDER BY car;
// | car | ride    | pairsChange | cost |
// | Ada | station | 0           | 5.0  |
// | Ben | airport | 0           | 1.0  |

// Clean up.
CALL dynmatch.stop('cookbook', {clear: true});
MATCH (n:Cookbook) DETACH DELETE n;
