// Monitoring and stopping.
// Run it in a database that has no matching yet. The tables show what each query returns.

CREATE (:Cookbook)-[:LINKS]->(:Cookbook);

// Before a start: will it fit in the heap? See also the column requiredMemory.
CALL dynmatch.estimate('greedy', {relationshipTypes: ['LINKS']})
YIELD relationshipCount, bytesMax
RETURN relationshipCount, bytesMax < 1000000 AS fits;
// | relationshipCount | fits |
// | 1                 | true |

CALL dynmatch.start('greedy', {name: 'cookbook', relationshipTypes: ['LINKS']});

MATCH (a:Cookbook)-[:LINKS]->(b)
CREATE (:Cookbook)-[:LINKS]->(a), (b)-[:LINKS]->(:Cookbook);
CALL dynmatch.await('cookbook');

// For a dashboard. Show warning too. pendingUpdates is seldom 0 while anyone writes, so do not alert on it.
CALL dynmatch.status()
YIELD name, state, guarantee, matchingSize, lagMillis, error
RETURN name, state, guarantee, matchingSize, lagMillis, error;
// | name     | state   | guarantee | matchingSize | lagMillis | error |
// | cookbook | RUNNING | maximal   | 1            | 0         | null  |

// For an alert, on the server that takes the writes. Choose the lag that your application can bear.
// A matching is STARTING after each restart, so let the alert stand for as long as a load takes.
CALL dynmatch.status() YIELD name, state, lagMillis
RETURN name, state <> 'RUNNING' OR lagMillis > 5000 AS alert;
// | name     | alert |
// | cookbook | false |

// An audit that reads the store afresh. Here greedy has half of what is possible.
CALL dynmatch.verify('cookbook')
YIELD conclusive, valid, maximal, inSync, matchingSize, maximumSize, ratio
RETURN conclusive, valid, maximal, inSync, matchingSize, maximumSize, ratio;
// | conclusive | valid | maximal | inSync | matchingSize | maximumSize | ratio |
// | true       | true  | true    | true   | 1            | 2           | 0.5   |

// Another start switches the algorithm in place. It also revives a matching that has FAILED.
CALL dynmatch.start('exact', {name: 'cookbook', relationshipTypes: ['LINKS']})
YIELD algorithm, matchingSize
RETURN algorithm, matchingSize;
// | algorithm | matchingSize |
// | exact     | 2            |

// A plain stop leaves the flags as they are, and they no longer follow the graph.
CALL dynmatch.stop('cookbook');
// | name     | matchingSize | cleared | flagsRemoved |
// | cookbook | 2            | false   | 0            |

// A later start begins from them. With clear, stop removes them.
CALL dynmatch.start('exact', {name: 'cookbook', relationshipTypes: ['LINKS']});
CALL dynmatch.stop('cookbook', {clear: true});
// | name     | matchingSize | cleared | flagsRemoved |
// | cookbook | 2            | true    | 2            |

// Clean up.
MATCH (n:Cookbook) DETACH DELETE n;
