// Students, projects and supervisors: students rank projects, each project has one place, and a
// supervisor's limit covers all of their projects.
// Run it in a database that has no matching yet. The tables show what each query returns.

UNWIND [['Kim', 2, ['bees', 'ants', 'moths']], ['Lee', 2, ['tides', 'waves']]] AS row
CREATE (supervisor:Cookbook:Supervisor {name: row[0], most: row[1]})
FOREACH (project IN row[2] | CREATE (:Cookbook:Project {name: project})-[:SUPERVISED_BY]->(supervisor));

// The rank of a choice is its weight. From a file with a column for each choice, the list is
// [row.`choice 1`, row.`choice 2`, row.`choice 3`] after LOAD CSV WITH HEADERS. An empty cell matches no project.
UNWIND [['Ada', ['ants', 'bees', 'tides']], ['Ben', ['waves', 'ants']], ['Cem', ['moths', 'tides']],
        ['Dee', ['bees', 'moths']]] AS row
CREATE (student:Cookbook:Student {name: row[0]})
WITH student, row[1] AS choices
UNWIND range(1, size(choices)) AS rank
MATCH (project:Cookbook:Project {name: choices[rank - 1]})
CREATE (student)-[:CHOSE {rank: rank}]->(project);

CALL dynmatch.start('exact', {
  name: 'cookbook',
  relationshipTypes: 'CHOSE',
  relationshipWeightProperty: 'rank',
  objective: 'maxPairsMinWeight',
  groupType: 'SUPERVISED_BY',
  groupCapacityProperty: 'most'
});

MATCH (student:Cookbook)-[r:CHOSE]->(project) WHERE r.MATCHED
RETURN student.name AS student, project.name AS project, r.rank AS rank ORDER BY student;
// | student | project | rank |
// | Ada     | ants    | 1    |
// | Ben     | waves   | 1    |
// | Cem     | tides   | 2    |
// | Dee     | bees    | 1    |

// Nobody has moths, so why did Cem not get it? Its supervisor is full.
CALL dynmatch.loads('cookbook') YIELD node, isGroup, load, capacity WHERE isGroup
RETURN node.name AS supervisor, load, capacity ORDER BY supervisor;
// | supervisor | load | capacity |
// | Kim        | 2    | 2        |
// | Lee        | 2    | 2        |

// Giving it to Cem would push Ada to her third choice, and make the sum of all ranks worse by 1.
// A cost of 0 would be a tie: the other pairs would be just as good.
MATCH (:Cookbook {name: 'Cem'})-[r:CHOSE {rank: 1}]->()
CALL dynmatch.whatIf(r, 'cookbook') YIELD pairsChange, cost, made
UNWIND made AS pair
RETURN startNode(pair).name AS student, endNode(pair).name AS gets, pairsChange, cost ORDER BY student;
// | student | gets  | pairsChange | cost |
// | Ada     | tides | 0           | 1.0  |
// | Cem     | moths | 0           | 1.0  |

// Kim takes a third student.
MATCH (kim:Cookbook {name: 'Kim'}) SET kim.most = 3;
CALL dynmatch.await('cookbook');

MATCH (:Cookbook)-[r:CHOSE]->() WHERE r.MATCHED
RETURN r.rank AS choice, count(*) AS students ORDER BY choice;
// | choice | students |
// | 1      | 4        |

// Clean up.
CALL dynmatch.stop('cookbook', {clear: true});
MATCH (n:Cookbook) DETACH DELETE n;
