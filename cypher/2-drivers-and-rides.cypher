// Drivers and rides: a two-sided matching, in which labels say who takes part.
// Run it in a database that has no matching yet. The tables show what each query returns.

CREATE (ada:Cookbook:Driver:Online {name: 'Ada'}),
       (ben:Cookbook:Driver:Online {name: 'Ben'}),
       (cem:Cookbook:Driver {name: 'Cem'}),
       (airport:Cookbook:Ride:Waiting {name: 'airport'}),
       (station:Cookbook:Ride:Waiting {name: 'station'}),
       (ada)-[:CAN_SERVE]->(airport),
       (ada)-[:CAN_SERVE]->(station),
       (ben)-[:CAN_SERVE]->(airport),
       (cem)-[:CAN_SERVE]->(station);

// A relationship counts while each of its ends has one of the labels.
CALL dynmatch.start('exact', {
  name: 'cookbook',
  relationshipTypes: ['CAN_SERVE'],
  nodeLabels: ['Online', 'Waiting']
});

// Ben can reach only the airport, so Ada takes the station.
MATCH (ride:Cookbook:Waiting)
RETURN ride.name AS ride, dynmatch.mate(ride, 'cookbook').name AS driver ORDER BY ride;
// | ride    | driver |
// | airport | Ben    |
// | station | Ada    |

// Ben goes offline by losing his label. His relationships stay for when he is back.
MATCH (ben:Cookbook {name: 'Ben'}) REMOVE ben:Online;
CALL dynmatch.await('cookbook');

// Moving Ada would serve no more rides, so she keeps hers.
CALL dynmatch.unmatched('cookbook') YIELD node
RETURN node.name AS waiting;
// | waiting |
// | airport |

// Cem comes online. He takes the station, which frees Ada for the airport.
MATCH (cem:Cookbook {name: 'Cem'}) SET cem:Online;
CALL dynmatch.await('cookbook');

MATCH (ride:Cookbook:Waiting)
RETURN ride.name AS ride, dynmatch.mate(ride, 'cookbook').name AS driver ORDER BY ride;
// | ride    | driver |
// | airport | Ada    |
// | station | Cem    |

// A flag is a proposal, and can move. To make a pair final, record it and take both out of scope.
MATCH (driver:Cookbook {name: 'Ada'})-[r:CAN_SERVE]->(ride) WHERE r.MATCHED
CREATE (driver)-[:DRIVES]->(ride)
REMOVE driver:Online, ride:Waiting;
CALL dynmatch.await('cookbook');

CALL dynmatch.pairs('cookbook') YIELD source, target
RETURN source.name AS driver, target.name AS ride;
// | driver | ride    |
// | Cem    | station |

// Clean up.
CALL dynmatch.stop('cookbook', {clear: true});
MATCH (n:Cookbook) DETACH DELETE n;
