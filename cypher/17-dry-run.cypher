// A dry run: see what a start, or a change of rules, would do before anything is written.
// Run it in a database that has no matching yet. The tables show what each query returns.

UNWIND [['Ada', 'billing', 9], ['Ada', 'login', 8], ['Ben', 'billing', 3], ['Ben', 'login', 6]] AS row
MERGE (agent:Cookbook:Agent {name: row[0], most: 2})
MERGE (ticket:Cookbook:Ticket {name: row[1]})
CREATE (agent)-[:SUITS {score: row[2]}]->(ticket);

// stream takes what start takes, and needs only the right to read.
CALL dynmatch.stream('exact', {
  relationshipTypes: 'SUITS', relationshipWeightProperty: 'score', objective: 'maxPairsMaxWeight', capacityProperty: 'most'
}) YIELD source, target
RETURN source.name AS agent, target.name AS ticket ORDER BY ticket;
// | agent | ticket  |
// | Ada   | billing |
// | Ada   | login   |

CALL dynmatch.start('exact', {
  name: 'cookbook',
  relationshipTypes: 'SUITS', relationshipWeightProperty: 'score', objective: 'maxPairsMaxWeight', capacityProperty: 'most'
});

// Which pairs would be new if a second ticket cost 3? Those that have no flag yet.
// To try other data, open a transaction, write, stream, and roll back: in cypher-shell, :begin and :rollback.
CALL dynmatch.stream('exact', {
  relationshipTypes: 'SUITS', relationshipWeightProperty: 'score', objective: 'maxPairsMaxWeight', capacityProperty: 'most',
  loadCost: 3
}) YIELD source, target, stored WHERE NOT stored
RETURN source.name AS agent, target.name AS ticket;
// | agent | ticket |
// | Ben   | login  |

// The stored pairs are as they were.
MATCH (agent:Cookbook)-[r:SUITS]->() WHERE r.MATCHED RETURN agent.name AS agent, count(*) AS tickets;
// | agent | tickets |
// | Ada   | 2       |

// Clean up.
CALL dynmatch.stop('cookbook', {clear: true});
MATCH (n:Cookbook) DETACH DELETE n;
