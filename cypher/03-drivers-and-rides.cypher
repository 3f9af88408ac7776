// Drivers and rides: offer a pair, then book it or rule it out. Labels say who takes part.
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
  nodeLabels: ['Online', 'Waiting'],
  pinProperty: 'accepted',
  offerProperty: 'offeredUntil',
  excludeProperty: 'declined'
});

// Ben can reach only the airport, so the station goes to Ada for now.
MATCH (ride:Cookbook:Waiting)
RETURN ride.name AS ride, dynmatch.mate(ride, 'cookbook').name AS driver ORDER BY ride;
// | ride    | driver |
// | airport | Ben    |
// | station | Ada    |

// Ben declines, and Cem comes online. Cem can take the station, which frees Ada for the airport.
MATCH (:Cookbook {name: 'Ben'})-[offer:CAN_SERVE]->({name: 'airport'})
CALL dynmatch.decline(offer, 'cookbook') YIELD declined RETURN declined;
MATCH (cem:Cookbook {name: 'Cem'}) SET cem:Online;
CALL dynmatch.await('cookbook');

MATCH (ride:Cookbook:Waiting)
RETURN ride.name AS ride, dynmatch.mate(ride, 'cookbook').name AS driver ORDER BY ride;
// | ride    | driver |
// | airport | Ada    |
// | station | Cem    |

// Only now does Ada say yes to the station. Nobody held that pair for her, so nothing is booked.
MATCH (:Cookbook {name: 'Ada'})-[offer:CAN_SERVE]->({name: 'station'})
CALL dynmatch.accept(offer, 'cookbook') YIELD accepted, reason
RETURN accepted, reason;
// | accepted | reason      |
// | false    | not matched |

// So hold a pair before you ask. For two minutes it cannot move.
MATCH (:Cookbook {name: 'Ada'})-[offer:CAN_SERVE]->({name: 'airport'})
CALL dynmatch.offer(offer, 120, 'cookbook') YIELD offered
RETURN offered;
// | offered |
// | true    |

// She says yes to the airport. Make your own record of a booking in the same transaction.
MATCH (driver:Cookbook {name: 'Ada'})-[offer:CAN_SERVE]->(ride {name: 'airport'})
CALL dynmatch.accept(offer, 'cookbook') YIELD accepted WHERE accepted
CREATE (driver)-[:DRIVES]->(ride)
RETURN driver.name AS driver, ride.name AS ride;
// | driver | ride    |
// | Ada    | airport |

// Her answer arrives a second time, and books nothing more.
MATCH (:Cookbook {name: 'Ada'})-[offer:CAN_SERVE]->({name: 'airport'})
CALL dynmatch.accept(offer, 'cookbook') YIELD accepted, reason
RETURN accepted, reason;
// | accepted | reason           |
// | false    | already accepted |

// Your time-out for her answer fires late, and undoes nothing.
MATCH (:Cookbook {name: 'Ada'})-[offer:CAN_SERVE]->({name: 'airport'})
CALL dynmatch.decline(offer, 'cookbook') YIELD declined, reason
RETURN declined, reason;
// | declined | reason           |
// | false    | already accepted |

// The booked pair is pinned. It stays even when Ada goes offline.
MATCH (ada:Cookbook {name: 'Ada'}) REMOVE ada:Online;
CALL dynmatch.await('cookbook');

CALL dynmatch.pairs('cookbook') YIELD source, target, pinned
RETURN source.name AS driver, target.name AS ride, pinned ORDER BY driver;
// | driver | ride    | pinned |
// | Ada    | airport | true   |
// | Cem    | station | false  |

// When the ride is over, delete its offers. That frees the driver.
MATCH (:Cookbook)-[offer:CAN_SERVE]->(ride {name: 'airport'}) DELETE offer REMOVE ride:Waiting;
CALL dynmatch.await('cookbook');

MATCH (ada:Cookbook {name: 'Ada'}) RETURN dynmatch.mate(ada, 'cookbook') IS NULL AS free;
// | free |
// | true |

// Clean up.
CALL dynmatch.stop('cookbook', {clear: true});
MATCH (n:Cookbook) DETACH DELETE n;
