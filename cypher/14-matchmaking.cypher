// Matchmaking by rating: close games, where one arrival does not move everyone else.
// Run it in a database that has no matching yet. The tables show what each query returns.

UNWIND [['Ada', 1000], ['Ben', 1150], ['Cem', 1160], ['Dee', 1310], ['Eli', 1320]] AS row
CREATE (:Cookbook:Player {name: row[0], rating: row[1]});

// Link players within 200 points. With many players, link each to its five nearest on either side.
MATCH (a:Cookbook:Player), (b:Cookbook:Player)
WHERE a.name < b.name AND abs(a.rating - b.rating) <= 200
CREATE (a)-[:MAY_PLAY {gap: abs(a.rating - b.rating)}]->(b);

// A player who waits costs 100, so no game has a gap of 200 or more.
CALL dynmatch.start('exact', {
  name: 'cookbook',
  relationshipTypes: 'MAY_PLAY',
  relationshipWeightProperty: 'gap',
  objective: 'minCost',
  unmatchedCost: 100,
  unmatchedCostProperty: 'impatience'
});

// Fay arrives. A third game is now possible, but only if both close games are broken up.
// maxPairsMinWeight would do that, along a queue of any length. Here Ada and Fay wait.
CREATE (fay:Cookbook:Player {name: 'Fay', rating: 1470})
WITH fay MATCH (other:Cookbook:Player) WHERE other <> fay AND abs(other.rating - fay.rating) <= 200
CREATE (other)-[:MAY_PLAY {gap: abs(other.rating - fay.rating)}]->(fay);
CALL dynmatch.await('cookbook');

MATCH (a:Cookbook)-[r:MAY_PLAY]->(b) WHERE r.MATCHED
RETURN a.name AS player, b.name AS opponent, r.gap AS gap ORDER BY player;
// | player | opponent | gap |
// | Ben    | Cem      | 10  |
// | Dee    | Eli      | 10  |

// Raise the cost of those who have waited long, and they get a game.
MATCH (ada:Cookbook {name: 'Ada'}) SET ada.impatience = 400;
CALL dynmatch.await('cookbook');

MATCH (a:Cookbook)-[r:MAY_PLAY]->(b) WHERE r.MATCHED
RETURN a.name AS player, b.name AS opponent, r.gap AS gap ORDER BY player;
// | player | opponent | gap |
// | Ada    | Ben      | 150 |
// | Dee    | Eli      | 10  |

// Clean up.
CALL dynmatch.stop('cookbook', {clear: true});
MATCH (n:Cookbook) DETACH DELETE n;
