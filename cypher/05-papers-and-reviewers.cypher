// Papers and reviewers: three reviewers for each paper, at least one of them senior. Everyone reviews
// something, nobody too much, and no institution does more than its share. It is all one matching.
// Run it in a database that has no matching yet. The tables show what each query returns.

CREATE (:Cookbook:Paper {name: 'graphs', most: 3, least: 3}), (:Cookbook:Paper {name: 'logic', most: 3, least: 3});

// Each row has a reviewer's rank and institution, and how well the two papers suit them.
UNWIND [['Ada', 'senior', 'Oslo', 9, 8], ['Ben', 'senior', 'Rome', 1, 3], ['Cem', 'junior', 'Oslo', 7, 3],
        ['Dee', 'junior', 'Rome', 6, 9], ['Eli', 'junior', 'Bern', 4, 5]] AS row
MATCH (graphs:Cookbook {name: 'graphs'}), (logic:Cookbook {name: 'logic'})
MERGE (institution:Cookbook:Institution {name: row[2]})
CREATE (reviewer:Cookbook:Reviewer {name: row[0], rank: row[1], most: 2})-[:WORKS_IN]->(institution),
       (reviewer)-[:SUITS {score: row[3]}]->(graphs), (reviewer)-[:SUITS {score: row[4]}]->(logic);

// With at most two juniors on a paper, its third seat is a senior's.
// A matching has one quotaProperty. Name an institution there instead to keep colleagues off the same paper.
CALL dynmatch.start('exact', {
  name: 'cookbook',
  relationshipTypes: 'SUITS',
  relationshipWeightProperty: 'score',
  objective: 'maxPairsMaxWeight',
  capacityProperty: 'most',
  minimumProperty: 'least',
  quotaProperty: 'rank',
  quota: {junior: 2},
  groupType: 'WORKS_IN',
  groupCapacityProperty: 'most',
  pinProperty: 'agreed',
  excludeProperty: 'conflict'
});

// The best scores leave Ben idle.
MATCH (reviewer:Cookbook)-[r:SUITS]->(paper) WHERE r.MATCHED
WITH paper, reviewer ORDER BY reviewer.name
RETURN paper.name AS paper, collect(reviewer.name) AS reviewers ORDER BY paper;
// | paper  | reviewers       |
// | graphs | [Ada, Cem, Dee] |
// | logic  | [Ada, Dee, Eli] |

// So give every reviewer a minimum. Rome can take only two reviews in all.
MATCH (reviewer:Cookbook:Reviewer) SET reviewer.least = 1;
MATCH (rome:Cookbook {name: 'Rome'}) SET rome.most = 2;
CALL dynmatch.await('cookbook');

MATCH (reviewer:Cookbook)-[r:SUITS]->(paper) WHERE r.MATCHED
WITH paper, reviewer ORDER BY reviewer.name
RETURN paper.name AS paper, collect(reviewer.name) AS reviewers ORDER BY paper;
// | paper  | reviewers       |
// | graphs | [Ada, Cem, Eli] |
// | logic  | [Ada, Ben, Dee] |

// Dee agrees to review logic, so that pair is final.
MATCH (:Cookbook {name: 'Dee'})-[r:SUITS]->({name: 'logic'})
CALL dynmatch.accept(r, 'cookbook') YIELD accepted RETURN accepted;
// | accepted |
// | true     |

// Ada has a conflict of interest. Ben becomes the senior of graphs.
// Only the boolean true excludes. Text such as 'yes' or 'true' from a CSV file does not.
MATCH (:Cookbook {name: 'Ada'})-[r:SUITS]->({name: 'graphs'}) SET r.conflict = true;
CALL dynmatch.await('cookbook');

MATCH (reviewer:Cookbook)-[r:SUITS]->(paper) WHERE r.MATCHED
WITH paper, reviewer ORDER BY reviewer.name
RETURN paper.name AS paper, collect(reviewer.name) AS reviewers ORDER BY paper;
// | paper  | reviewers       |
// | graphs | [Ben, Cem, Eli] |
// | logic  | [Ada, Dee, Eli] |

// Ben drops out. No senior is left for graphs, so its third seat stays empty.
MATCH (ben:Cookbook {name: 'Ben'}) DETACH DELETE ben;
CALL dynmatch.await('cookbook');

CALL dynmatch.loads('cookbook') YIELD node, load, minimum WHERE load < minimum
RETURN node.name AS short, load, minimum;
// | short  | load | minimum |
// | graphs | 2    | 3       |

// Clean up.
CALL dynmatch.stop('cookbook', {clear: true});
MATCH (n:Cookbook) DETACH DELETE n;
